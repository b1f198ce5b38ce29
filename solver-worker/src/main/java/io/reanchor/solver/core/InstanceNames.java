package io.reanchor.solver.core;

import io.reanchor.model.Instance;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each running slot an id, which settles what the paper calls the cause of a temporal id. A new slot takes the id
 * of an idle one of its role if there is one, and so is a migration; otherwise it is a deployment.
 */
final class InstanceNames {
    private final Allocation allocation;
    private final InstanceSlots slots;
    private final List<Instance> before;
    private final @Nullable String[] names;
    private final BitSet idle = new BitSet();

    private InstanceNames(Allocation allocation) {
        this.allocation = allocation;
        slots = allocation.slots;
        before = allocation.indexed.problem.instances();
        names = new String[slots.size()];
    }

    /** The id of each slot; null for an idle one. */
    static @Nullable String[] of(Allocation allocation) {
        return new InstanceNames(allocation).choose();
    }

    private @Nullable String[] choose() {
        IndexedProblem indexed = allocation.indexed;
        for (int slot = 0; slot < before.size(); slot++) {
            if (slots.running(slot)) {
                names[slot] = before.get(slot).id();
            } else {
                idle.set(slot);
            }
        }
        inherit(old -> indexed.poolOfSlot[old], slots::pool);
        int[] origins = mainOrigins();
        unnamed()
                .filter(slot -> origins[slot] >= 0 && idle.get(origins[slot]))
                .filter(slot -> before.get(origins[slot]).role().equals(roleName(slot)))
                .forEach(slot -> take(slot, origins[slot]));
        inherit(
                old -> indexed.substrate.index.role(before.get(old).role()),
                slot -> indexed.substrate.role(slots.pool(slot)));
        Set<String> taken = before.stream().map(Instance::id).collect(Collectors.toCollection(HashSet::new));
        int[] numbers = indexed.substrate.roleBefore.clone();
        unnamed().forEach(slot -> {
            do {
                names[slot] = roleName(slot) + "-" + ++numbers[indexed.substrate.role(slots.pool(slot))];
            } while (!taken.add(names[slot]));
        });
        return names;
    }

    private IntStream unnamed() {
        return IntStream.range(0, names.length).filter(slot -> slots.running(slot) && names[slot] == null);
    }

    private String roleName(int slot) {
        IndexedProblem indexed = allocation.indexed;
        return indexed.problem
                .network()
                .roles()
                .get(indexed.substrate.role(slots.pool(slot)))
                .name();
    }

    /** Hands idle slots' ids to new slots with the same key. */
    private void inherit(IntUnaryOperator keyOfOld, IntUnaryOperator keyOfNew) {
        Map<Integer, Queue<Integer>> spare = new HashMap<>();
        idle.stream()
                .forEach(old -> spare.computeIfAbsent(keyOfOld.applyAsInt(old), key -> new ArrayDeque<>())
                        .add(old));
        unnamed().forEach(slot -> {
            Queue<Integer> olds = spare.get(keyOfNew.applyAsInt(slot));
            if (olds != null && !olds.isEmpty()) {
                take(slot, olds.remove());
            }
        });
    }

    private void take(int slot, int old) {
        names[slot] = before.get(old).id();
        idle.clear(old);
    }

    /** For each slot, the idle one from which most of its sessions come, by Boyer and Moore's majority vote. */
    private int[] mainOrigins() {
        IndexedProblem indexed = allocation.indexed;
        int[] origins = new int[names.length];
        Arrays.fill(origins, -1);
        int[] votes = new int[names.length];
        for (int session = 0; session < indexed.sessions; session++) {
            int first = indexed.firstFunction[session];
            for (int at = first; allocation.placed(session) && at < indexed.firstFunction[session + 1]; at++) {
                int old = indexed.slotBefore[at];
                if (old >= 0 && idle.get(old)) {
                    int slot = allocation.slot(session, at - first);
                    if (votes[slot] == 0) {
                        origins[slot] = old;
                    }
                    votes[slot] += origins[slot] == old ? 1 : -1;
                }
            }
        }
        return origins;
    }
}
