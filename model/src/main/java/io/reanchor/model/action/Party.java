package io.reanchor.model.action;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/** Sessions of one size that leave the same instances for the same instances. */
final class Party {
    static final Comparator<Party> SMALLEST_FIRST =
            Comparator.<Party>comparingLong(party -> party.microCpu).thenComparingInt(party -> party.number);

    final int number;
    final List<Host> from;
    final List<Host> to;
    final long microCpu;

    /** Those that have yet to go. */
    final Deque<String> sessions = new ArrayDeque<>(1);

    Party(int number, List<Host> from, List<Host> to, long microCpu) {
        this.number = number;
        this.from = from;
        this.to = to;
        this.microCpu = microCpu;
    }

    /** Whether it keeps its instances, and only rides along as they migrate. */
    boolean rides() {
        return from.equals(to);
    }

    boolean frees(Host host) {
        return Collections.frequency(from, host) > Collections.frequency(to, host);
    }
}
