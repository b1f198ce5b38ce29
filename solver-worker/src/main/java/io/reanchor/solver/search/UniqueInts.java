package io.reanchor.solver.search;

/** Numbers below a limit, each at most once, in the order in which they were added. */
final class UniqueInts {
    private final int[] items;
    private final boolean[] present;
    private int size;

    UniqueInts(int limit) {
        items = new int[limit];
        present = new boolean[limit];
    }

    void add(int item) {
        if (!present[item]) {
            present[item] = true;
            items[size++] = item;
        }
    }

    boolean contains(int item) {
        return present[item];
    }

    int size() {
        return size;
    }

    int get(int index) {
        return items[index];
    }

    void clear() {
        while (size > 0) {
            present[items[--size]] = false;
        }
    }
}
