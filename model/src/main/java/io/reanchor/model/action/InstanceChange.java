package io.reanchor.model.action;

import io.reanchor.model.Instance;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** One instance id on its way from the old placement to the new one. */
final class InstanceChange {
    final String id;

    /** What runs under this id at the moment, and what should at the end. Null for nothing. */
    @Nullable
    Instance now;

    @Nullable
    Instance target;

    long capacityMicroCpu;
    long loadMicroCpu;

    /** What the sessions that have yet to come will add to its load. */
    long incomingMicroCpu;

    int sessions;

    /** The groups that started on it and do not simply stay. */
    final List<MoveGroup> origins = new ArrayList<>();

    /** Those of them whose move makes room here. */
    final Deque<MoveGroup> leavers = new ArrayDeque<>();

    /** The groups that wait for it to be ready or to have room. */
    final Queue<MoveGroup> waiting = new PriorityQueue<>(MoveGroup.SMALLEST_FIRST);

    /** Whether the transition has yet to tell the waiting groups that it has new room. */
    boolean freed;

    /** Whether it is on the transition's list of instances that groups wait for. */
    boolean awaited;
    /** Whether it was deployed only as a stopover. */
    boolean temporary;

    private boolean ready = true;

    InstanceChange(String id) {
        this.id = id;
    }

    void run(@Nullable Instance instance) {
        now = instance;
        ready = Objects.equals(now, target);
    }

    void aimAt(Instance instance) {
        target = instance;
        run(now);
    }

    boolean ready() {
        return ready;
    }
}
