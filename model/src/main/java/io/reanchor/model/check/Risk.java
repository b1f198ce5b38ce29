package io.reanchor.model.check;

import io.reanchor.model.Anticipation;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Chain;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A session's risk under an {@link Anticipation}: the share of its cell's outlook from which its chain, left where it
 * is, would be over budget. After a handover the first hop takes its shortest path, and the later hops stay. Not
 * safe to share between threads.
 */
public final class Risk {
    private final NetworkIndex index;
    private final @Nullable Outlook[] outlookOfCell;

    /** The delays to one site from an outlook's cells, rising, and the share that lies at or beyond each. */
    private static final class Tail {
        final long[] delayNanos;
        final double[] shareFrom;

        Tail(long[] delays, double[] shares) {
            int[] order = new int[delays.length];
            Arrays.setAll(order, i -> i);
            IntArrays.unstableSort(order, (a, b) -> Long.compare(delays[a], delays[b]));
            delayNanos = new long[delays.length];
            shareFrom = new double[delays.length + 1];
            for (int rank = delays.length - 1; rank >= 0; rank--) {
                delayNanos[rank] = delays[order[rank]];
                shareFrom[rank] = shareFrom[rank + 1] + shares[order[rank]];
            }
        }

        double beyond(long allowanceNanos) {
            int low = 0;
            int high = delayNanos.length;
            while (low < high) {
                int middle = (low + high) >>> 1;
                if (delayNanos[middle] > allowanceNanos) {
                    high = middle;
                } else {
                    low = middle + 1;
                }
            }
            return shareFrom[low];
        }
    }

    private static final class Outlook {
        final int[] nodes;
        final double[] shares;
        final @Nullable Tail[] tails;

        Outlook(List<Anticipation.Share> to, NetworkIndex index) {
            nodes = new int[to.size()];
            shares = new double[to.size()];
            Arrays.setAll(nodes, i -> index.cellNode(cell(index, to.get(i).cell())));
            Arrays.setAll(shares, i -> to.get(i).share());
            tails = new Tail[index.siteCount()];
        }
    }

    /** With no anticipation, every risk is 0. */
    public Risk(NetworkIndex index, @Nullable Anticipation anticipation) {
        this.index = index;
        outlookOfCell = new Outlook[index.cellCount()];
        if (anticipation != null) {
            for (Anticipation.Outlook given : anticipation.outlooks()) {
                Outlook outlook = new Outlook(given.to(), index);
                given.from().forEach(id -> outlookOfCell[cell(index, id)] = outlook);
            }
        }
    }

    private static int cell(NetworkIndex index, String id) {
        int cell = index.cell(id);
        if (cell == NetworkIndex.NONE) {
            throw new BadInputException("anticipation: the network has no cell '" + id + "'");
        }
        return cell;
    }

    /** The risk of a session whose first function is on this site, and whose first hop may take this long one way. */
    public double of(int cell, int site, long allowanceNanos) {
        Outlook outlook = outlookOfCell[cell];
        if (outlook == null) {
            return 0;
        }
        Tail tail = outlook.tails[site];
        if (tail == null) {
            long[] delays = new long[outlook.nodes.length];
            Arrays.setAll(delays, i -> index.routes().delayNanos(outlook.nodes[i], site));
            tail = new Tail(delays, outlook.shares);
            outlook.tails[site] = tail;
        }
        return tail.beyond(allowanceNanos);
    }

    /** The risk of a whole chain, given each function's site and the one-way delay of the hop into it. */
    public double of(int cell, ChainShape chain, int[] sites, long[] hopNanos, long budgetNanos) {
        Outlook outlook = outlookOfCell[cell];
        if (outlook == null) {
            return 0;
        }
        if (chain.branchesThrough(0) == chain.branches()) {
            return of(cell, sites[0], hopNanos[0] + chain.slackNanos(hopNanos, budgetNanos));
        }
        // The cell feeds several functions, and any of them may be the one that is too far.
        long[] later = hopNanos.clone();
        double risk = 0;
        for (int i = 0; i < outlook.nodes.length; i++) {
            for (int function = 0; function < chain.size(); function++) {
                if (chain.after(function) == Chain.CELL) {
                    later[function] = index.routes().delayNanos(outlook.nodes[i], sites[function]);
                }
            }
            risk += chain.latencyNanos(later) > budgetNanos ? outlook.shares[i] : 0;
        }
        return risk;
    }
}
