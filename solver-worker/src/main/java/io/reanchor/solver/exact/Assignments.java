package io.reanchor.solver.exact;

import io.reanchor.solver.pooled.Choice;
import io.reanchor.solver.pooled.Cohort;
import io.reanchor.solver.pooled.Layout;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Hands a program's flows out to single sessions, and adds up what they put on the links. */
final class Assignments {
    private static final double ROUNDING = 1e-4;

    final Layout layout;

    private final Goal goal;
    private final Grouping grouping;
    private final long[] arcKbps;
    private final IdentityHashMap<Cohort, Integer> taken = new IdentityHashMap<>();

    Assignments(Goal goal, Grouping grouping, int[] counts) {
        this.goal = goal;
        this.grouping = grouping;
        layout = new Layout(goal.workload, counts);
        arcKbps = new long[goal.estate.index.routes().arcCount()];
    }

    /** A group's stayers must come before its other flows. A fraction of a session is left without a choice. */
    void add(Group group, int index, Group.@Nullable Home home, double flow) {
        int left = (int) (flow + ROUNDING);
        for (int at = 0; left > 0 && at < group.cohorts.size(); at++) {
            Cohort cohort = group.cohorts.get(at);
            IntArrayList sessions = cohort.sessions;
            int next = taken.getOrDefault(cohort, 0);
            if (next == sessions.size() || (home != null && cohort.moves(group.menu.get(index)))) {
                continue;
            }
            Choice choice = grouping.choice(cohort, index);
            int count = Math.min(left, sessions.size() - next);
            sessions.subList(next, next + count).forEach(session -> layout.set(session, choice));
            for (int arc : choice.arcs) {
                arcKbps[arc] += count * cohort.kbps;
            }
            taken.put(cohort, next + count);
            left -= count;
        }
    }

    BitSet overloadedArcs() {
        BitSet overloaded = new BitSet();
        IntStream.range(0, arcKbps.length)
                .filter(arc -> arcKbps[arc] > goal.estate.index.routes().capacityKbps(arc))
                .forEach(overloaded::set);
        return overloaded;
    }
}
