package io.reanchor.solver.dpc;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.Placer;
import io.reanchor.solver.core.RejectionReasons;
import io.reanchor.solver.core.SearchLimit;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** One run of the paper's Algorithm 1, or of a baseline that differs from it in how it maps sessions. */
public final class Dpc {
    /** The paper's number of improvement attempts. */
    public static final int PAPER_ATTEMPTS = 15;

    private static final int RESCUE_ROUNDS = 4;
    private static final double[] MAPPING_SHARES = {0.3, 0.1, 0.03, 0.01};
    private static final double[] IMPROVING_SHARES = {0.1, 0.02};

    public enum Method {
        /** Sorted, with the look-ahead. */
        CAUTIOUS,
        SORTED_GREEDY,
        GREEDY
    }

    private final Allocation allocation;
    private final IndexedProblem indexed;
    private final Method method;
    private final SearchLimit limit;
    private final double[] openingPrices;
    private double openingShare = 1;
    private long stepBacks;
    private long improvements;

    public Dpc(Allocation allocation, Method method, SearchLimit limit) {
        this.allocation = allocation;
        this.method = method;
        this.limit = limit;
        indexed = allocation.indexed;
        openingPrices =
                method == Method.CAUTIOUS ? Popularity.openingPrices(indexed) : indexed.substrate.activationPrice;
    }

    /** All four phases, on an empty allocation. */
    public Allocation reconfigure(int releasePercent, int attempts, long seed) {
        if (indexed.sessions > 0) {
            if (releasePercent < 100) {
                SessionRelease.keepValid(allocation);
                SessionRelease.tightest(allocation, releasePercent);
                SessionRelease.underused(allocation);
            }
            int[] released = unplaced();
            map(released, MappingOrder.Order.LOCATION_THEN_CANDIDATES);
            rescue(indexed.largestFirst);
            if (indexed.pricing.anticipates() && method == Method.CAUTIOUS) {
                shareOpenings(released, attempts, new SplittableRandom(~seed));
            }
            improve(attempts, new SplittableRandom(seed));
        }
        return allocation;
    }

    /** Places the sessions that have no valid place, on an empty allocation, and moves no other. */
    public Allocation admit() {
        if (indexed.sessions > 0) {
            SessionRelease.keepValid(allocation);
            int[] waiting = unplaced();
            map(waiting, MappingOrder.Order.LOCATION_THEN_CANDIDATES);
            rescue(waiting);
        }
        return allocation;
    }

    /** Places what it can of the sessions that another solver's allocation leaves out. */
    public Allocation complete() {
        map(unplaced(), MappingOrder.Order.LOCATION_THEN_CANDIDATES);
        return allocation;
    }

    public Map<String, Long> counts() {
        return Map.of("stepBacks", stepBacks, "improvements", improvements);
    }

    private int[] unplaced() {
        IntStream all =
                method == Method.GREEDY ? IntStream.range(0, indexed.sessions) : Arrays.stream(indexed.largestFirst);
        return all.filter(session -> !allocation.placed(session)).toArray();
    }

    private void map(int[] sessions, MappingOrder.Order order) {
        if (method == Method.GREEDY || sessions.length == 0) {
            mapInTurn(sessions);
            return;
        }
        Pass pass = new Pass();
        MappingOrder agenda = new MappingOrder(allocation, sessions, order);
        for (int session = agenda.next(); session >= 0; session = agenda.next()) {
            if (pass.place(session)) {
                agenda.placed(session);
            }
        }
        stepBacks += pass.placer.stepBacks();
    }

    private void mapInTurn(int[] sessions) {
        if (sessions.length > 0) {
            Pass pass = new Pass();
            Arrays.stream(sessions).forEach(pass::place);
            stepBacks += pass.placer.stepBacks();
        }
    }

    /**
     * The paper stops at a rejection. Here the movable sessions are mapped again, with all that have failed so far
     * going first, and last of all with the lightest first, which serves the most where not all can be served.
     */
    private void rescue(int[] movable) {
        RejectionReasons rejections = new RejectionReasons(allocation);
        BitSet failed = new BitSet();
        Runnable noteFailures = () -> Arrays.stream(unplaced())
                .filter(session -> !rejections.hopeless(session))
                .forEach(failed::set);
        for (int round = 0; round <= RESCUE_ROUNDS && allocation.unplaced() > 0 && !limit.expired(); round++) {
            if (Arrays.stream(unplaced()).allMatch(rejections::hopeless)) {
                return;
            }
            noteFailures.run();
            allocation.beginTrial();
            Arrays.stream(movable).forEach(allocation::release);
            if (round < RESCUE_ROUNDS) {
                map(Arrays.stream(movable).filter(failed::get).toArray(), MappingOrder.Order.CANDIDATES_THEN_LOCATION);
                map(unplaced(), MappingOrder.Order.LOCATION_THEN_CANDIDATES);
                noteFailures.run();
            } else {
                mapInTurn(lightestFirst(movable));
            }
            allocation.keepIfBetter();
        }
    }

    /**
     * Only for a problem that anticipates. A safer instance pays off over all the sessions that will use it, but the
     * paper's mapping charges the first of them its whole price, and so never opens it. Here the sessions are mapped
     * again at a fraction of that price, and each result is judged by its true cost.
     */
    private void shareOpenings(int[] released, int attempts, SplittableRandom random) {
        for (int i = 0; i < MAPPING_SHARES.length && !limit.expired(); i++) {
            openingShare = MAPPING_SHARES[i];
            allocation.beginTrial();
            Arrays.stream(released).forEach(allocation::release);
            map(released, MappingOrder.Order.LOCATION_THEN_CANDIDATES);
            allocation.keepIfBetter();
        }
        for (double share : IMPROVING_SHARES) {
            openingShare = share;
            improve(attempts, random);
        }
        openingShare = 1;
        Placer placer = new Placer(allocation, openingPrices);
        for (int i = 0; i < released.length && !limit.expired(); i++) {
            allocation.beginTrial();
            allocation.release(released[i]);
            placer.placeCautiously(released[i]);
            allocation.keepIfBetter();
        }
    }

    /** By the share that each takes of the demand for CPU and for bandwidth. */
    private int[] lightestFirst(int[] sessions) {
        double cpu = 1 + Arrays.stream(indexed.microCpu).asDoubleStream().sum();
        double kbps = 1 + Arrays.stream(indexed.kbps).asDoubleStream().sum();
        double[] weight = new double[indexed.sessions];
        Arrays.setAll(
                weight, s -> indexed.profile(s).chain.size() * (indexed.microCpu[s] / cpu + indexed.kbps[s] / kbps));
        int[] sorted = sessions.clone();
        IntArrays.mergeSort(sorted, (a, b) -> Double.compare(weight[a], weight[b]));
        return sorted;
    }

    /**
     * Phase 4: remaps the sessions of one random instance in a random order, and keeps the result if it is better. No
     * instance is drawn again before all have had a turn.
     */
    private void improve(int attempts, SplittableRandom random) {
        BitSet drawn = new BitSet();
        BitSet chosen = new BitSet();
        for (int attempt = 0; attempt < attempts && !limit.expired(); attempt++) {
            int[] running = runningBut(drawn);
            if (running.length == 0) {
                drawn.clear();
                running = runningBut(chosen);
            }
            if (running.length == 0) {
                return;
            }
            chosen.clear();
            chosen.set(running[random.nextInt(running.length)]);
            drawn.or(chosen);
            allocation.beginTrial();
            SessionRelease.servedBy(allocation, chosen);
            map(unplaced(), MappingOrder.Order.random(random));
            improvements += allocation.keepIfBetter() ? 1 : 0;
        }
    }

    private int[] runningBut(BitSet barred) {
        return IntStream.range(0, allocation.slots.size())
                .filter(slot -> allocation.slots.running(slot) && !barred.get(slot))
                .toArray();
    }

    /** A run of placements. Room only shrinks in it, so a session no smaller than one that failed is not tried. */
    private final class Pass {
        final Placer placer = new Placer(allocation, openingPrices, openingShare);
        private final int[] failedOfProfile = new int[indexed.profiles.size()];

        Pass() {
            Arrays.fill(failedOfProfile, -1);
        }

        boolean place(int session) {
            int profile = indexed.profile(session).number;
            int failed = failedOfProfile[profile];
            if (failed >= 0
                    && indexed.microCpu[session] >= indexed.microCpu[failed]
                    && indexed.kbps[session] >= indexed.kbps[failed]) {
                return false;
            }
            boolean placed =
                    method == Method.CAUTIOUS ? placer.placeCautiously(session) : placer.placeGreedily(session);
            if (!placed) {
                failedOfProfile[profile] = session;
            }
            return placed;
        }
    }
}
