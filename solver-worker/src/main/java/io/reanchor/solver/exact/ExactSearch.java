package io.reanchor.solver.exact;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.Budget;
import io.reanchor.solver.core.Estate;
import io.reanchor.solver.pooled.Cohort;
import io.reanchor.solver.pooled.Tolls;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Branch and bound over the set of open sites, lowest bound first. It begins with the sets next to the best plan's,
 * where better plans are likeliest, and leaves the slow proofs until no other set is in doubt. It can be run again
 * with more time, and goes on where it stopped.
 */
public final class ExactSearch {
    private static final int MAX_BRANCHES = 1_000_000;
    private static final int BRANCHES_PER_WORK = 20;

    private final Goal goal;
    private final QuickBound quick;

    /** The sites that could host something, in the order in which they are decided. */
    private final int[] order;

    private final Queue<Branch> branches = new PriorityQueue<>(Comparator.comparingDouble(Branch::bound));
    private final Map<BitSet, SiteSet> sets = new LinkedHashMap<>();
    private final Set<BitSet> explored = new HashSet<>();
    private long branched;
    private long workLeft;

    /** The plans that open these of the first {@code decided} sites, and none of the others among those. */
    private record Branch(BitSet open, int decided, double ofSessions, double bound) {}

    /** Starts from a valid allocation of at least one session. */
    public ExactSearch(Allocation start, List<Cohort> cohorts) {
        goal = new Goal(start, cohorts);
        quick = new QuickBound(goal);
        Estate estate = goal.estate;
        order = IntStream.range(0, estate.sites)
                .filter(site ->
                        IntStream.range(0, estate.roles).anyMatch(role -> goal.poolLimit(estate.pool(role, site)) > 0))
                .boxed()
                .sorted(Comparator.comparingLong(
                        (Integer site) -> estate.siteRoom(estate.poolBefore, site) - estate.siteMicroCpu[site]))
                .mapToInt(Integer::intValue)
                .toArray();
        add(new BitSet(), 0, quick.ofSessions(allowed(new BitSet(), 0)));
    }

    /** Whether OR-Tools runs on this platform. */
    public static boolean available() {
        return Engine.available();
    }

    public Allocation best() {
        return goal.best();
    }

    public void offer(Allocation allocation) {
        goal.offer(allocation);
    }

    public boolean optimal() {
        return leastOpenBound() >= goal.cutoff();
    }

    /** No plan that rejects as few sessions as the best has a lower objective. */
    public double lowerBound() {
        return Math.max(0, Math.min(leastOpenBound(), goal.cutoff()) - goal.rejections() * goal.rejectionPrice);
    }

    public Map<String, Long> counts() {
        long programs = sets.values().stream()
                .filter(set -> set.stage.compareTo(SiteSet.Stage.RELAX) > 0)
                .count();
        return Map.of("branches", branched, "siteSets", (long) sets.size(), "siteSetsSolved", programs);
    }

    public void run(Budget budget) {
        workLeft = budget.work();
        if (goal.needs.sessions > SiteSet.QUICKLY_COUNTED_SESSIONS) {
            // Programs are slow at this size, so the bounds rank all sets before one is spent on a poor start's sites.
            Budget ranking = budget.share(0.3);
            long kept = workLeft / 2;
            while (going(ranking) && workLeft > kept && branch()) {}
            refine(List.copyOf(sets.values()), SiteSet.Stage.PROVE, budget.share(0.7));
        }
        Budget nearby = budget.share(0.5);
        while (going(nearby) && explored.add(openSites())) {
            BitSet centre = openSites();
            refine(List.of(set(centre)), SiteSet.Stage.PROVE, budget);
            if (!set(centre).tooLarge) {
                refine(neighbours(centre, nearby), SiteSet.Stage.PROVE, nearby);
            }
        }
        if (set(openSites()).tooLarge) {
            // So are the sets near it, and those are the ones that matter.
            return;
        }
        // The tree may be too large to finish, and then the sets that it has reached should still get their turn.
        Budget branching = budget.share(0.6);
        long reserve = workLeft / 3;
        while (going(branching) && workLeft > reserve && branch()) {}
        refine(List.copyOf(sets.values()), SiteSet.Stage.PROVE, budget);
        refine(List.copyOf(sets.values()), SiteSet.Stage.DONE, budget);
        while (going(budget) && branch()) {}
        refine(List.copyOf(sets.values()), SiteSet.Stage.DONE, budget);
    }

    private boolean going(Budget budget) {
        return workLeft > 0 && !budget.expired();
    }

    private double leastOpenBound() {
        double least = branches.isEmpty() ? Tolls.BARRED : branches.element().bound();
        return sets.values().stream().mapToDouble(set -> set.bound).reduce(least, Math::min);
    }

    /** Takes each set that is in doubt as far as a stage, always working on the one with the lowest bound. */
    private void refine(List<SiteSet> some, SiteSet.Stage until, Budget budget) {
        Queue<SiteSet> queue = new PriorityQueue<>(Comparator.comparingDouble((SiteSet set) -> set.bound));
        queue.addAll(some);
        while (!queue.isEmpty() && queue.element().bound < goal.cutoff() && going(budget)) {
            SiteSet set = queue.remove();
            if (set.stage.compareTo(until) < 0) {
                workLeft -= set.advance(goal, workLeft, budget);
                queue.add(set);
            }
        }
    }

    /** Decides one more site in the branch with the lowest bound. False if no branch is left in doubt. */
    private boolean branch() {
        if (branches.isEmpty()
                || branches.element().bound() >= goal.cutoff()
                || branches.size() + sets.size() > MAX_BRANCHES) {
            return false;
        }
        Branch branch = branches.remove();
        BitSet with = (BitSet) branch.open().clone();
        with.set(order[branch.decided()]);
        int decided = branch.decided() + 1;
        add(with, decided, branch.ofSessions());
        BitSet without = allowed(branch.open(), decided);
        if (branch.ofSessions() + quick.ofInstances(branch.open(), without) < goal.cutoff()) {
            add(branch.open(), decided, quick.ofSessions(without));
        }
        workLeft -= ++branched % BRANCHES_PER_WORK == 0 ? 1 : 0;
        return true;
    }

    private void add(BitSet open, int decided, double ofSessions) {
        double bound = ofSessions + quick.ofInstances(open, allowed(open, decided));
        if (bound >= goal.cutoff()) {
            return;
        }
        if (decided < order.length) {
            branches.add(new Branch(open, decided, ofSessions, bound));
        } else {
            sets.putIfAbsent(open, new SiteSet(open, bound));
        }
    }

    private BitSet allowed(BitSet open, int decided) {
        BitSet allowed = (BitSet) open.clone();
        Arrays.stream(order, decided, order.length).forEach(allowed::set);
        return allowed;
    }

    private BitSet openSites() {
        BitSet open = new BitSet();
        Arrays.stream(order)
                .filter(site -> goal.best().slots.siteCount[site] > 0)
                .forEach(open::set);
        return open;
    }

    private SiteSet set(BitSet open) {
        return sets.computeIfAbsent(
                open, key -> new SiteSet(open, quick.ofSessions(open) + quick.ofInstances(open, open)));
    }

    /** The sets with one site more or less, or one swapped. */
    private List<SiteSet> neighbours(BitSet centre, Budget budget) {
        Budget listing = budget.share(0.3);
        List<SiteSet> found = new ArrayList<>();
        int[] closed = Arrays.stream(order).filter(site -> !centre.get(site)).toArray();
        for (int in = -1; in < closed.length; in++) {
            for (int out : IntStream.concat(IntStream.of(-1), centre.stream()).toArray()) {
                if (!going(listing) || found.size() > listing.work()) {
                    return found;
                }
                BitSet open = (BitSet) centre.clone();
                if (in >= 0) {
                    open.set(closed[in]);
                }
                if (out >= 0) {
                    open.clear(out);
                }
                found.add(set(open));
            }
        }
        return found;
    }
}
