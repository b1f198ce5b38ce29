package io.reanchor.stream.policy;

import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** A Markov chain, learned by counting steps between states. Counts fade, and each state keeps only its largest. */
final class MarkovChain {
    static final int MOST_PER_STATE = 64;
    private static final double FORGOTTEN = 1e-3;

    interface Visitor {
        void chance(int to, double chance);
    }

    private static final class Row {
        final IntArrayList to = new IntArrayList();
        final DoubleArrayList counts = new DoubleArrayList();

        /** As of the last {@link MarkovChain#fade}. */
        double total;

        void add(int state, double count) {
            int place = to.indexOf(state);
            if (place < 0) {
                to.add(state);
                counts.add(count);
            } else {
                counts.set(place, counts.getDouble(place) + count);
            }
        }

        void fade(double factor) {
            while (to.size() > MOST_PER_STATE) {
                remove(counts.indexOf(counts.doubleStream().min().orElseThrow()));
            }
            total = 0;
            for (int place = to.size() - 1; place >= 0; place--) {
                double count = counts.getDouble(place) * factor;
                if (count < FORGOTTEN) {
                    remove(place);
                } else {
                    counts.set(place, count);
                    total += count;
                }
            }
        }

        private void remove(int place) {
            to.removeInt(place);
            counts.removeDouble(place);
        }
    }

    private final Row[] rows;

    MarkovChain(int states) {
        rows = new Row[states];
        Arrays.setAll(rows, state -> new Row());
    }

    /** It shows once the counts have next faded. */
    void count(int from, int to) {
        rows[from].add(to, 1);
    }

    void fade(double factor) {
        for (Row row : rows) {
            row.fade(factor);
        }
    }

    /** How many steps from this state are remembered. */
    double seen(int state) {
        return rows[state].total;
    }

    /** Visits nothing for a state with no history. */
    void from(int state, Visitor visitor) {
        Row row = rows[state];
        for (int place = 0; place < row.to.size(); place++) {
            visitor.chance(row.to.getInt(place), row.counts.getDouble(place) / row.total);
        }
    }

    /** Where a crowd is one step later. What is in a state with no history stays there. */
    double[] step(double[] crowd) {
        double[] next = new double[crowd.length];
        for (int state = 0; state < crowd.length; state++) {
            Row row = rows[state];
            if (row.to.isEmpty()) {
                next[state] += crowd[state];
            } else if (crowd[state] > 0) {
                double scale = crowd[state] / row.total;
                for (int place = 0; place < row.to.size(); place++) {
                    next[row.to.getInt(place)] += scale * row.counts.getDouble(place);
                }
            }
        }
        return next;
    }

    /** The same chain on other states. A state whose heir is negative is forgotten. */
    MarkovChain renumbered(int states, IntUnaryOperator heir) {
        MarkovChain next = new MarkovChain(states);
        for (int state = 0; state < rows.length; state++) {
            Row row = rows[state];
            int from = heir.applyAsInt(state);
            for (int place = 0; from >= 0 && place < row.to.size(); place++) {
                int to = heir.applyAsInt(row.to.getInt(place));
                if (to >= 0) {
                    next.rows[from].add(to, row.counts.getDouble(place));
                }
            }
        }
        next.fade(1);
        return next;
    }

    void write(BinaryOut out) {
        for (Row row : rows) {
            out.real(row.total).number(row.to.size());
            for (int place = 0; place < row.to.size(); place++) {
                out.number(row.to.getInt(place)).real(row.counts.getDouble(place));
            }
        }
    }

    /** Fills an empty chain of as many states. */
    void read(BinaryIn in) {
        for (Row row : rows) {
            row.total = in.real();
            in.each(() -> row.add(in.integer(), in.real()));
        }
    }
}
