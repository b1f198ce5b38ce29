package io.reanchor.solver.core;

import static io.reanchor.solver.core.PartialChain.INFEASIBLE;

/** Finds one session a place: the paper's SFCR-remapping procedure, and its baselines' step-back procedure. */
public final class Placer {
    /** A long chain that has no place could otherwise be tried in exponentially many ways. */
    private static final int MAX_STEP_BACKS = 20_000;

    private final Allocation allocation;
    private final PartialChain chain;
    private final int[][] candidates;
    private final double[][] prices;
    private final int[] bestSites;
    private final int[] bestRanks;
    private final int[] bestSlots;
    private double bestCost;
    private int stepsLeft;
    private long stepBacks;

    /** @param openingPrice what to charge for each site, when the session would be its first */
    public Placer(Allocation allocation, double[] openingPrice) {
        this(allocation, openingPrice, 1, PartialChain.Waiver.NONE);
    }

    /** @param openingShare the part of a new instance's and site's price that its first session is charged */
    public Placer(Allocation allocation, double[] openingPrice, double openingShare) {
        this(allocation, openingPrice, openingShare, PartialChain.Waiver.NONE);
    }

    Placer(Allocation allocation, double[] openingPrice, PartialChain.Waiver waiver) {
        this(allocation, openingPrice, 1, waiver);
    }

    private Placer(Allocation allocation, double[] openingPrice, double openingShare, PartialChain.Waiver waiver) {
        this.allocation = allocation;
        chain = new PartialChain(allocation, openingPrice, openingShare, waiver);
        int size = allocation.indexed.longestChain;
        candidates = new int[size][allocation.indexed.substrate.sites];
        prices = new double[size][allocation.indexed.substrate.sites];
        bestSites = new int[size];
        bestRanks = new int[size];
        bestSlots = new int[size];
    }

    /** A placer for {@link #keep}, whose caller has seen to it that the old instances fit their sites and limits. */
    public static Placer keeper(Allocation allocation) {
        return new Placer(allocation, allocation.indexed.substrate.activationPrice, PartialChain.Waiver.ALL_BUT_LINKS);
    }

    /** How often a function was taken back because a later one had no site, in sessions that then found a place. */
    public long stepBacks() {
        return stepBacks;
    }

    /** Chooses each function's site by the cost of the whole chain, with the later functions placed greedily. */
    public boolean placeCautiously(int session) {
        chain.start(session);
        bestCost = INFEASIBLE;
        double settledCost = 0;
        int settled = 0;
        do {
            int count = listCandidates(settled, bestCost - settledCost);
            for (int site; (site = takeCheapest(settled, count, bestCost - settledCost)) >= 0; ) {
                complete(settled + 1, settledCost + chain.push(settled, site));
                chain.pop(settled);
            }
            if (bestCost == INFEASIBLE) {
                return chain.size() > 2 && placeGreedily(session);
            }
            settledCost += chain.push(settled, bestSites[settled]);
            settled++;
        } while (settled < chain.size() - 1);
        while (settled > 0) {
            chain.pop(--settled);
        }
        commit(session);
        return true;
    }

    /** Gives each function its own cheapest site, and steps back when a later one has none. */
    public boolean placeGreedily(int session) {
        if (!hasPlace(session)) {
            return false;
        }
        stepBacks += MAX_STEP_BACKS - stepsLeft;
        commit(session);
        return true;
    }

    boolean hasPlace(int session) {
        chain.start(session);
        stepsLeft = MAX_STEP_BACKS;
        return descend(0);
    }

    /** Whether the last search for a place ran out of step-backs. */
    boolean gaveUp() {
        return stepsLeft <= 0;
    }

    /** Puts the session back on the slots that serve it now, if that breaks no rule of latency, CPU or links. */
    public boolean keep(int session) {
        IndexedProblem indexed = allocation.indexed;
        SessionProfile profile = indexed.profile(session);
        chain.start(session);
        for (int function = 0; function < chain.size(); function++) {
            int slot = indexed.slotBefore[indexed.firstFunction[session] + function];
            if (slot < 0
                    || indexed.poolOfSlot[slot] < 0
                    || indexed.substrate.role(indexed.poolOfSlot[slot]) != profile.chain.role(function)
                    || allocation.slots.roomMicroCpu(slot) < indexed.microCpu[session]) {
                return false;
            }
            bestSlots[function] = slot;
        }
        int kept = 0;
        while (kept < chain.size() && chain.price(kept, chain.siteBefore(kept), INFEASIBLE) < INFEASIBLE) {
            chain.push(kept, chain.siteBefore(kept));
            kept++;
        }
        for (int function = 0; function < kept; function++) {
            chain.pop(function);
        }
        if (kept == chain.size()) {
            allocation.assign(session, bestSlots, chain.ranks);
        }
        return kept == chain.size();
    }

    private boolean descend(int function) {
        if (function == chain.size()) {
            remember(0);
            return true;
        }
        int count = listCandidates(function, INFEASIBLE);
        for (int site; stepsLeft > 0 && (site = takeCheapest(function, count, INFEASIBLE)) >= 0; stepsLeft--) {
            chain.push(function, site);
            boolean found = descend(function + 1);
            chain.pop(function);
            if (found) {
                return true;
            }
        }
        return false;
    }

    /** Places the rest of the chain greedily, giving up once it cannot beat the best so far. */
    private void complete(int function, double cost) {
        if (function == chain.size()) {
            if (cost < bestCost) {
                remember(cost);
            }
            return;
        }
        int before = chain.siteBefore(function);
        double least = bestCost - cost;
        double price = before < 0 ? INFEASIBLE : chain.price(function, before, least);
        int cheapest = price < least ? before : -1;
        least = Math.min(least, price);
        for (int site : chain.nearest(function)) {
            if (chain.floor(function, site) >= least) {
                break;
            }
            price = site == before ? INFEASIBLE : chain.price(function, site, least);
            if (price < least) {
                least = price;
                cheapest = site;
            }
        }
        if (cheapest >= 0) {
            complete(function + 1, cost + chain.push(function, cheapest));
            chain.pop(function);
        }
    }

    /** The site where the function runs now comes first, so that it wins a tie. */
    private int listCandidates(int function, double bound) {
        int before = chain.siteBefore(function);
        int count = before < 0 ? 0 : offer(function, before, bound, 0);
        for (int site : chain.nearest(function)) {
            if (chain.floor(function, site) >= bound) {
                break;
            }
            count = site == before ? count : offer(function, site, bound, count);
        }
        return count;
    }

    private int offer(int function, int site, double bound, int count) {
        candidates[function][count] = site;
        prices[function][count] = chain.price(function, site, bound);
        return prices[function][count] < bound ? count + 1 : count;
    }

    private int takeCheapest(int function, int count, double bound) {
        int cheapest = -1;
        double least = bound;
        for (int i = 0; i < count; i++) {
            if (prices[function][i] < least) {
                least = prices[function][i];
                cheapest = i;
            }
        }
        if (cheapest < 0) {
            return -1;
        }
        prices[function][cheapest] = INFEASIBLE;
        return candidates[function][cheapest];
    }

    private void remember(double cost) {
        bestCost = cost;
        System.arraycopy(chain.sites, 0, bestSites, 0, chain.size());
        System.arraycopy(chain.ranks, 0, bestRanks, 0, chain.size());
    }

    private void commit(int session) {
        IndexedProblem indexed = allocation.indexed;
        InstanceSlots slots = allocation.slots;
        long microCpu = indexed.microCpu[session];
        for (int function = 0; function < chain.size(); function++) {
            int pool = indexed.substrate.pool(indexed.profile(session).chain.role(function), bestSites[function]);
            int own = indexed.slotBefore(session, pool);
            boolean ownWillDo = own >= 0
                    && (slots.running(own) ? slots.roomMicroCpu(own) >= microCpu : slots.poolRoom[pool] < microCpu);
            bestSlots[function] = ownWillDo ? own : slots.firstFit(pool, microCpu);
        }
        allocation.assign(session, bestSlots, bestRanks);
    }
}
