package io.reanchor.stream.order;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.AbstractCollection;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Rows by id, in order of insertion. It stands where a {@code LinkedHashMap} would, for one reason: with many rows,
 * each look-up is a string of cache misses, and those are most of the cost of an event. {@link #prefetch} takes a whole
 * group of ids through each step together, so that the processor waits for their misses at once.
 */
public final class IdTable<T extends IdTable.Row> extends AbstractCollection<T> {
    private static final long EMPTY = 0;
    private static final int MIN_ROWS = 16;

    public interface Row {
        String id();

        /** Reads the objects that handling an event for this row will need, and returns any number made from them. */
        int touch();
    }

    /** Open addressing, at most half full. A slot holds an id's hash in its high half and 1 + its row in the low. */
    private long[] slots = new long[2 * MIN_ROWS];

    /** A removed row leaves a hole, and keeps its slot, until the next rebuild. */
    private @Nullable Row[] rows = new Row[MIN_ROWS];

    private int rowsUsed;
    private int size;

    @SuppressWarnings("UnusedVariable") // Written so that the compiler cannot drop the reads of prefetch.
    private int touched;

    public @Nullable T get(String id) {
        int row = rowOf(id);
        return row < 0 ? null : row(row);
    }

    /** The table must not hold the row's id. */
    @Override
    public boolean add(T row) {
        if (rowsUsed == rows.length) {
            rebuild();
        }
        int hash = hash(row.id());
        int slot = hash & (slots.length - 1);
        while (slots[slot] != EMPTY) {
            slot = (slot + 1) & (slots.length - 1);
        }
        rows[rowsUsed++] = row;
        slots[slot] = (long) hash << 32 | rowsUsed;
        size++;
        return true;
    }

    public void removeId(String id) {
        int row = rowOf(id);
        if (row >= 0) {
            rows[row] = null;
            size--;
        }
    }

    @Override
    public boolean removeIf(Predicate<? super T> unwanted) {
        int before = size;
        for (int i = 0; i < rowsUsed; i++) {
            T row = row(i);
            if (row != null && unwanted.test(row)) {
                rows[i] = null;
                size--;
            }
        }
        return size < before;
    }

    /** Brings the rows of these items into the processor's cache. It changes nothing. */
    public <I> void prefetch(List<I> items, Function<I, String> id) {
        int[] found = new int[items.size()];
        for (int i = 0; i < found.length; i++) {
            found[i] = hash(id.apply(items.get(i)));
        }
        int mask = slots.length - 1;
        int sum = 0;
        for (int hash : found) {
            sum += (int) slots[hash & mask];
        }
        for (int i = 0; i < found.length; i++) {
            int slot = found[i] & mask;
            while (slots[slot] != EMPTY && (int) (slots[slot] >> 32) != found[i]) {
                slot = (slot + 1) & mask;
            }
            found[i] = Math.max(0, (int) slots[slot] - 1);
        }
        @Nullable Row[] group = new Row[found.length];
        for (int i = 0; i < found.length; i++) {
            group[i] = rows[found[i]];
        }
        for (Row row : group) {
            sum += row == null ? 0 : row.id().length();
        }
        for (Row row : group) {
            sum += row == null ? 0 : row.touch();
        }
        touched = sum;
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public Iterator<T> iterator() {
        return new Iterator<>() {
            private int next;

            @Override
            public boolean hasNext() {
                while (next < rowsUsed && rows[next] == null) {
                    next++;
                }
                return next < rowsUsed;
            }

            @Override
            public T next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return requireNonNull(row(next++));
            }
        };
    }

    private int rowOf(String id) {
        int hash = hash(id);
        for (int slot = hash & (slots.length - 1); slots[slot] != EMPTY; slot = (slot + 1) & (slots.length - 1)) {
            if ((int) (slots[slot] >> 32) == hash) {
                int index = (int) slots[slot] - 1;
                Row row = rows[index];
                if (row != null && row.id().equals(id)) {
                    return index;
                }
            }
        }
        return -1;
    }

    @SuppressWarnings("unchecked") // Only add writes rows.
    private @Nullable T row(int index) {
        return (T) rows[index];
    }

    /** Closes the holes, and grows or shrinks to leave room for at least half as many rows again. */
    private void rebuild() {
        List<T> kept = new ArrayList<>(this);
        int capacity = Math.max(MIN_ROWS, 2 * Integer.highestOneBit(size + size / 2));
        rows = new Row[capacity];
        slots = new long[2 * capacity];
        rowsUsed = 0;
        size = 0;
        addAll(kept);
    }

    private static int hash(String id) {
        return HashCommon.murmurHash3(id.hashCode());
    }
}
