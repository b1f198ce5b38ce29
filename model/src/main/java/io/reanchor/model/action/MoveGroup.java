package io.reanchor.model.action;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/** Sessions of one size that leave the same instances for the same instances. */
final class MoveGroup {
    static final Comparator<MoveGroup> SMALLEST_FIRST =
            Comparator.<MoveGroup>comparingLong(group -> group.microCpu).thenComparingInt(group -> group.number);

    final int number;
    final List<InstanceChange> from;
    final List<InstanceChange> to;
    final long microCpu;

    /** Those that have yet to go. */
    final Deque<String> sessions = new ArrayDeque<>(1);

    MoveGroup(int number, List<InstanceChange> from, List<InstanceChange> to, long microCpu) {
        this.number = number;
        this.from = from;
        this.to = to;
        this.microCpu = microCpu;
    }

    /** Whether it keeps its instances, and only rides along as they migrate. */
    boolean rides() {
        return from.equals(to);
    }

    boolean frees(InstanceChange change) {
        return Collections.frequency(from, change) > Collections.frequency(to, change);
    }

    /** Tells the instances that it goes to that so many more sessions are still to come. */
    void expect(int count) {
        for (InstanceChange change : to) {
            if (!from.contains(change)) {
                change.incomingMicroCpu += count * microCpu;
            }
        }
    }
}
