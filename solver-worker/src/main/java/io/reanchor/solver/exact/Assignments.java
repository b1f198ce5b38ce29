package io.reanchor.solver.exact;

import io.reanchor.solver.pooled.ChainPlacement;
import io.reanchor.solver.pooled.PooledPlacement;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Hands a program's flows out to single sessions, and adds up what they put on the links. */
final class Assignments {
    private static final double ROUNDING = 1e-4;

    final PooledPlacement layout;

    private final Incumbent incumbent;
    private final Grouping grouping;
    private final long[] arcKbps;
    private final IdentityHashMap<SessionClass, Integer> taken = new IdentityHashMap<>();

    Assignments(Incumbent incumbent, Grouping grouping, int[] counts) {
        this.incumbent = incumbent;
        this.grouping = grouping;
        layout = new PooledPlacement(incumbent.indexed, counts);
        arcKbps = new long[incumbent.substrate.index.routes().arcCount()];
    }

    /** A group's stayers must come before its other flows. A fraction of a session is left without a choice. */
    void add(SessionGroup group, int index, SessionGroup.@Nullable Home home, double flow) {
        int left = (int) (flow + ROUNDING);
        for (int at = 0; left > 0 && at < group.classes.size(); at++) {
            SessionClass sessionClass = group.classes.get(at);
            IntArrayList sessions = sessionClass.sessions;
            int next = taken.getOrDefault(sessionClass, 0);
            if (next == sessions.size() || (home != null && sessionClass.moves(group.menu.get(index)))) {
                continue;
            }
            ChainPlacement choice = grouping.choice(sessionClass, index);
            int count = Math.min(left, sessions.size() - next);
            sessions.subList(next, next + count).forEach(session -> layout.set(session, choice));
            for (int arc : choice.arcs) {
                arcKbps[arc] += count * sessionClass.kbps;
            }
            taken.put(sessionClass, next + count);
            left -= count;
        }
    }

    BitSet overloadedArcs() {
        BitSet overloaded = new BitSet();
        IntStream.range(0, arcKbps.length)
                .filter(arc -> arcKbps[arc] > incumbent.substrate.index.routes().capacityKbps(arc))
                .forEach(overloaded::set);
        return overloaded;
    }
}
