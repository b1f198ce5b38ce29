package io.reanchor.solver.exact;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.core.WorkMeter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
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
    private static final long BRANCH_STEPS = 300;

    private final Incumbent incumbent;
    private final WorkMeter meter;
    private final QuickBound quick;

    /** The sites that could host something, in the order in which they are decided. */
    private final int[] order;

    private final Queue<Branch> branches = new PriorityQueue<>(Comparator.comparingDouble(Branch::bound));
    private final Map<BitSet, SiteSet> sets = new LinkedHashMap<>();
    private final Set<BitSet> explored = new HashSet<>();
    private long branched;

    /** The length of the present turn, and the meter's steps at its end. */
    private long turnSteps;

    private long turnEnd;

    /** The plans that open these of the first {@code decided} sites, and none of the others among those. */
    private record Branch(BitSet open, int decided, double ofSessions, double bound) {}

    /** Starts from a valid allocation of at least one session. */
    public ExactSearch(Allocation start, WorkMeter meter) {
        this.meter = meter;
        incumbent = new Incumbent(start, SessionClass.of(start), meter);
        quick = new QuickBound(incumbent);
        Substrate substrate = incumbent.substrate;
        order = IntStream.range(0, substrate.sites)
                .filter(site -> IntStream.range(0, substrate.roles)
                        .anyMatch(role -> incumbent.poolLimit(substrate.pool(role, site)) > 0))
                .boxed()
                .sorted(Comparator.comparingLong((Integer site) ->
                        substrate.siteRoom(substrate.poolBefore, site) - substrate.siteMicroCpu[site]))
                .mapToInt(Integer::intValue)
                .toArray();
        add(new BitSet(), 0, quick.ofSessions(allowed(new BitSet(), 0)));
    }

    /** Whether OR-Tools runs on this platform. */
    public static boolean available() {
        return Scip.available();
    }

    public Allocation best() {
        return incumbent.best();
    }

    public void offer(Allocation allocation) {
        incumbent.offer(allocation);
    }

    public boolean optimal() {
        return leastOpenBound() >= incumbent.cutoff();
    }

    /** No plan that rejects as few sessions as the best has a lower objective. */
    public double lowerBound() {
        return Math.max(
                0, Math.min(leastOpenBound(), incumbent.cutoff()) - incumbent.rejections() * incumbent.rejectionPrice);
    }

    public Map<String, Long> counts() {
        long programs = sets.values().stream()
                .filter(set -> set.stage.compareTo(SiteSet.Refinement.RELAX) > 0)
                .count();
        return Map.of("branches", branched, "siteSets", (long) sets.size(), "siteSetsSolved", programs);
    }

    /** Takes a turn of about so many steps. False if there is no use in another. */
    public boolean run(long steps) {
        turnSteps = steps;
        turnEnd = meter.steps() + steps;
        if (incumbent.demand.sessions > SiteSet.QUICKLY_COUNTED_SESSIONS) {
            // Programs are slow at this size, so the bounds rank all sets before one is solved.
            branch(mark(0.3));
            refine(sets.values(), SiteSet.Refinement.PROVE, mark(0.7));
        }
        long nearby = mark(0.5);
        while (going(nearby) && explored.add(openSites())) {
            BitSet centre = openSites();
            refine(List.of(set(centre)), SiteSet.Refinement.PROVE, turnEnd);
            if (!set(centre).tooLarge) {
                refine(neighbours(centre, mark(0.15)), SiteSet.Refinement.PROVE, nearby);
            }
        }
        if (set(openSites()).tooLarge) {
            // So are the sets near it, and those are the ones that matter.
            return false;
        }
        // The tree may be too large to finish, and then the sets that it has reached should still get their turn.
        branch(mark(0.6));
        refine(sets.values(), SiteSet.Refinement.PROVE, turnEnd);
        refine(sets.values(), SiteSet.Refinement.DONE, turnEnd);
        branch(turnEnd);
        refine(sets.values(), SiteSet.Refinement.DONE, turnEnd);
        return meter.steps() >= turnEnd;
    }

    /** The meter's steps once this share of what is left of the turn has gone. */
    private long mark(double share) {
        return meter.steps() + (long) (share * (double) (turnEnd - meter.steps()));
    }

    private boolean going(long mark) {
        return meter.steps() < mark && !meter.spent();
    }

    private double leastOpenBound() {
        double least =
                branches.isEmpty() ? ResourcePrices.BARRED : branches.element().bound();
        return sets.values().stream().mapToDouble(set -> set.bound).reduce(least, Math::min);
    }

    /** Takes each set that is in doubt as far as a stage, always working on the one with the lowest bound. */
    private void refine(Collection<SiteSet> some, SiteSet.Refinement until, long mark) {
        Queue<SiteSet> queue = new PriorityQueue<>(Comparator.comparingDouble((SiteSet set) -> set.bound));
        queue.addAll(some);
        while (!queue.isEmpty() && queue.element().bound < incumbent.cutoff() && going(mark)) {
            SiteSet set = queue.remove();
            if (set.stage.compareTo(until) < 0) {
                set.advance(incumbent, turnSteps);
                queue.add(set);
            }
        }
    }

    private void branch(long mark) {
        while (going(mark) && branchOnce()) {
            branched++;
            meter.add(BRANCH_STEPS + 20L * order.length);
        }
    }

    /** Decides one more site in the branch with the lowest bound. False if no branch is left in doubt. */
    private boolean branchOnce() {
        if (branches.isEmpty()
                || branches.element().bound() >= incumbent.cutoff()
                || branches.size() + sets.size() > MAX_BRANCHES) {
            return false;
        }
        Branch branch = branches.remove();
        BitSet with = (BitSet) branch.open().clone();
        with.set(order[branch.decided()]);
        int decided = branch.decided() + 1;
        add(with, decided, branch.ofSessions());
        BitSet without = allowed(branch.open(), decided);
        if (branch.ofSessions() + quick.ofInstances(branch.open(), without) < incumbent.cutoff()) {
            add(branch.open(), decided, quick.ofSessions(without));
        }
        return true;
    }

    private void add(BitSet open, int decided, double ofSessions) {
        double bound = ofSessions + quick.ofInstances(open, allowed(open, decided));
        if (bound >= incumbent.cutoff()) {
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
                .filter(site -> incumbent.best().slots.siteCount[site] > 0)
                .forEach(open::set);
        return open;
    }

    private SiteSet set(BitSet open) {
        return sets.computeIfAbsent(
                open, key -> new SiteSet(open, quick.ofSessions(open) + quick.ofInstances(open, open)));
    }

    /** The sets with one site more or less, or one swapped. */
    private List<SiteSet> neighbours(BitSet centre, long mark) {
        List<SiteSet> found = new ArrayList<>();
        int[] closed = Arrays.stream(order).filter(site -> !centre.get(site)).toArray();
        for (int in = -1; in < closed.length; in++) {
            for (int out : IntStream.concat(IntStream.of(-1), centre.stream()).toArray()) {
                if (!going(mark)) {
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
