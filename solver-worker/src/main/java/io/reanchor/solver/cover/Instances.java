package io.reanchor.solver.cover;

import io.reanchor.model.Instance;
import io.reanchor.model.route.NetworkIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The instances of a plan in the making, with the sessions on each. It keeps within sites' CPU and roles' limits. */
final class Instances {
    /** One instance. */
    static final class Slot {
        final String id;
        final int pool;
        private final int number;
        private final List<Use> uses = new ArrayList<>();
        private long freeMicroCpu;

        private Slot(String id, int pool, int number, long freeMicroCpu) {
            this.id = id;
            this.pool = pool;
            this.number = number;
            this.freeMicroCpu = freeMicroCpu;
        }
    }

    /** One function of one session, and the instance that serves it. */
    static final class Use {
        private final long microCpu;
        private Slot slot;

        private Use(long microCpu, Slot slot) {
            this.microCpu = microCpu;
            this.slot = slot;
        }

        String instanceId() {
            return slot.id;
        }
    }

    private static final Comparator<Slot> FULLEST_FIRST =
            Comparator.<Slot>comparingLong(slot -> slot.freeMicroCpu).thenComparingInt(slot -> slot.number);

    private final CoverProblem cover;
    private final List<NavigableSet<Slot>> slotsOfPool;

    /** The ids that run now in each pool, and that the plan has not taken yet. A new instance takes one if it can. */
    private final List<Set<String>> unusedIds;

    private final Map<String, Slot> byId = new LinkedHashMap<>();
    private final Set<String> takenIds = new HashSet<>();
    private final long[] siteFreeMicroCpu;
    private final int[] roleLeft;
    private final long[] loadMicroCpu;
    private int slotsMade;
    private int lastName;

    /** Starts with none. */
    Instances(CoverProblem cover) {
        this.cover = cover;
        slotsOfPool = Stream.<NavigableSet<Slot>>generate(() -> new TreeSet<>(FULLEST_FIRST))
                .limit(cover.pools)
                .toList();
        unusedIds = Stream.<Set<String>>generate(LinkedHashSet::new)
                .limit(cover.pools)
                .toList();
        for (Instance instance : cover.problem.instances()) {
            takenIds.add(instance.id());
            if (cover.poolOf(instance.id()) != NetworkIndex.NONE) {
                unusedIds.get(cover.poolOf(instance.id())).add(instance.id());
            }
        }
        siteFreeMicroCpu = IntStream.range(0, cover.sites)
                .mapToLong(site -> cover.site(site).microCpu())
                .toArray();
        roleLeft = cover.scales.instanceLimits().stream()
                .mapToInt(Integer::intValue)
                .toArray();
        loadMicroCpu = new long[cover.pools];
    }

    int count(int pool) {
        return slotsOfPool.get(pool).size();
    }

    long loadMicroCpu(int pool) {
        return loadMicroCpu[pool];
    }

    boolean hasRoom(int pool, long microCpu) {
        return count(pool) > 0 && slotsOfPool.get(pool).last().freeMicroCpu >= microCpu;
    }

    /** Whether the sites and the roles' limits allow one more instance in each of these pools, all at once. */
    boolean canGrow(int... pools) {
        for (int pool : pools) {
            long onSite = 0;
            int ofRole = 0;
            for (int other : pools) {
                onSite += cover.siteOf(other) == cover.siteOf(pool)
                        ? cover.role(other).microCpu()
                        : 0;
                ofRole += cover.roleOf(other) == cover.roleOf(pool) ? 1 : 0;
            }
            if (!cover.allowed(pool)
                    || onSite > siteFreeMicroCpu[cover.siteOf(pool)]
                    || ofRole > roleLeft[cover.roleOf(pool)]) {
                return false;
            }
        }
        return true;
    }

    /** Whether all these running instances can be in the plan, each with room for so much more. */
    boolean canKeep(List<String> ids, long microCpu) {
        IntList missing = new IntArrayList();
        for (String id : ids) {
            Slot slot = byId.get(id);
            if ((slot != null ? slot.freeMicroCpu : cover.role(cover.poolOf(id)).microCpu()) < microCpu) {
                return false;
            }
            if (slot == null) {
                missing.add(cover.poolOf(id));
            }
        }
        return canGrow(missing.toIntArray());
    }

    /** See {@link #canKeep}. */
    Use keep(String id, long microCpu) {
        Slot slot = byId.get(id);
        return add(slot != null ? slot : start(id, cover.poolOf(id)), microCpu);
    }

    /** On the fullest instance with room, or else on a new one, which the pool must be able to grow by. */
    Use place(int pool, long microCpu) {
        Slot fitting = fullestWithRoom(pool, microCpu);
        return add(fitting != null ? fitting : grow(pool), microCpu);
    }

    Slot grow(int pool) {
        Set<String> unused = unusedIds.get(pool);
        if (!unused.isEmpty()) {
            return start(unused.iterator().next(), pool);
        }
        String id;
        do {
            id = cover.role(pool).name() + "-" + ++lastName;
        } while (!takenIds.add(id));
        return start(id, pool);
    }

    /** Retires the pool's emptiest instance if its sessions fit on the others, and returns whether they did. */
    boolean shrink(int pool) {
        Slot emptiest = slotsOfPool.get(pool).pollLast();
        if (emptiest == null) {
            return false;
        }
        emptiest.uses.sort(Comparator.comparingLong(use -> -use.microCpu));
        int moved = 0;
        for (Use use : emptiest.uses) {
            Slot other = fullestWithRoom(pool, use.microCpu);
            if (other == null) {
                break;
            }
            use.slot = other;
            resize(other, -use.microCpu);
            moved++;
        }
        if (moved < emptiest.uses.size()) {
            for (Use use : emptiest.uses.subList(0, moved)) {
                resize(use.slot, use.microCpu);
                use.slot = emptiest;
            }
            slotsOfPool.get(pool).add(emptiest);
            return false;
        }
        emptiest.uses.forEach(use -> use.slot.uses.add(use));
        byId.remove(emptiest.id);
        unusedIds.get(pool).add(emptiest.id);
        siteFreeMicroCpu[cover.siteOf(pool)] += cover.role(pool).microCpu();
        roleLeft[cover.roleOf(pool)]++;
        return true;
    }

    List<Instance> all() {
        return byId.values().stream()
                .map(slot -> new Instance(
                        slot.id,
                        cover.role(slot.pool).name(),
                        cover.site(cover.siteOf(slot.pool)).id()))
                .toList();
    }

    Set<String> empty() {
        return byId.values().stream()
                .filter(slot -> slot.uses.isEmpty())
                .map(slot -> slot.id)
                .collect(Collectors.toSet());
    }

    private Slot start(String id, int pool) {
        Slot slot = new Slot(id, pool, slotsMade++, cover.role(pool).microCpu());
        unusedIds.get(pool).remove(id);
        byId.put(id, slot);
        slotsOfPool.get(pool).add(slot);
        siteFreeMicroCpu[cover.siteOf(pool)] -= slot.freeMicroCpu;
        roleLeft[cover.roleOf(pool)]--;
        return slot;
    }

    private Use add(Slot slot, long microCpu) {
        Use use = new Use(microCpu, slot);
        slot.uses.add(use);
        resize(slot, -microCpu);
        loadMicroCpu[slot.pool] += microCpu;
        return use;
    }

    private void resize(Slot slot, long moreFreeMicroCpu) {
        slotsOfPool.get(slot.pool).remove(slot);
        slot.freeMicroCpu += moreFreeMicroCpu;
        slotsOfPool.get(slot.pool).add(slot);
    }

    private @Nullable Slot fullestWithRoom(int pool, long microCpu) {
        return slotsOfPool.get(pool).ceiling(new Slot("", pool, -1, microCpu));
    }
}
