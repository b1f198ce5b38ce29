package io.reanchor.solver.exact;

import io.reanchor.solver.core.SearchLimit;
import java.util.BitSet;

/** The plans that open exactly these sites, and how far their bound has been worked out. */
final class SiteSet {
    /** A set with fixed counts is solved only to find a plan, so it need not be solved to the end. */
    private static final double FIRST_PLAN_GAP = 2e-4;

    private static final int FIRST_PLAN_NODES = 50;
    private static final int COUNTING_NODES = 300;

    /** With more sessions, counting them by size is slow, and is left to the proof. */
    static final int QUICKLY_COUNTED_SESSIONS = 5_000;

    private static final double EXACT = 2e-8;
    private static final int PRICING_WORK = 2;
    private static final int PROGRAM_WORK = 50;

    /** What to do next, each stage being dearer and tighter than the last. */
    enum Refinement {
        PRICE,
        RELAX,
        COUNT,
        PROVE,
        /** Nothing more can be learnt: the bound is final, whether or not it rules the set out. */
        DONE
    }

    final BitSet open;
    double bound;
    Refinement stage = Refinement.PRICE;
    boolean tooLarge;

    SiteSet(BitSet open, double bound) {
        this.open = open;
        this.bound = bound;
    }

    /** Runs the next stage, offers the incumbent any plan that turns up, and returns the work that it took. */
    long advance(Incumbent incumbent, long workLeft, SearchLimit limit) {
        Grouping grouping = Grouping.of(incumbent, open);
        if (grouping == null) {
            stage = Refinement.DONE;
            tooLarge = true;
            return PROGRAM_WORK * PROGRAM_WORK;
        }
        if (stage == Refinement.PRICE) {
            bound = Math.max(bound, new LagrangianBound(incumbent, grouping).raise(limit));
            stage = Refinement.RELAX;
            return PRICING_WORK;
        }
        return switch (stage) {
            case RELAX, COUNT -> relax(incumbent, grouping, workLeft, limit);
            default -> prove(incumbent, grouping, workLeft, limit);
        };
    }

    /** Solves a relaxation. Where that leaves no good plan, one is sought for the instances that it chose. */
    private long relax(Incumbent incumbent, Grouping grouping, long workLeft, SearchLimit limit) {
        boolean counting = stage == Refinement.COUNT;
        int[] counts;
        long work = PROGRAM_WORK;
        try (IntegerProgram program = new IntegerProgram(
                incumbent, grouping, counting ? IntegerProgram.Whole.LOADS : IntegerProgram.Whole.INSTANCES)) {
            boolean solved = program.solve(EXACT, counting ? Math.min(workLeft, COUNTING_NODES) : workLeft, limit);
            work += program.nodes();
            bound = Math.max(bound, program.bound());
            if ((solved && takePlan(incumbent, program, false, limit)) || limit.expired()) {
                return work;
            }
            boolean countNext = !counting && incumbent.demand.sessions <= QUICKLY_COUNTED_SESSIONS;
            stage = countNext ? Refinement.COUNT : Refinement.PROVE;
            if (!solved || countNext || bound >= incumbent.value() - FIRST_PLAN_GAP * incumbent.cost()) {
                return work;
            }
            counts = program.counts();
        }
        try (IntegerProgram program = new IntegerProgram(incumbent, grouping, IntegerProgram.Whole.FLOWS)) {
            program.fixCounts(counts);
            if (program.solve(FIRST_PLAN_GAP, FIRST_PLAN_NODES, limit)) {
                takePlan(incumbent, program, true, limit);
            }
            return work + PROGRAM_WORK + program.nodes();
        }
    }

    private long prove(Incumbent incumbent, Grouping grouping, long workLeft, SearchLimit limit) {
        try (IntegerProgram program = new IntegerProgram(incumbent, grouping, IntegerProgram.Whole.SESSIONS)) {
            boolean solved = program.solve(incumbent.rejections() > 0 ? 0 : EXACT, workLeft, limit);
            bound = Math.max(bound, program.bound());
            boolean again = solved && takePlan(incumbent, program, true, limit);
            if (!again && (program.finished() || !limit.expired())) {
                stage = Refinement.DONE;
            }
            return PROGRAM_WORK + program.nodes();
        }
    }

    /** Returns whether the solution broke a limit that programs had left out so far, and from now on will hold. */
    private static boolean takePlan(Incumbent incumbent, IntegerProgram program, boolean whole, SearchLimit limit) {
        Assignments assignments = program.assignments();
        incumbent.offer(assignments.layout.pack(program.instanceChoice(), limit));
        int known = incumbent.watchedArcs.cardinality() + incumbent.packedRoles.cardinality();
        incumbent.watchedArcs.or(assignments.overloadedArcs());
        if (whole) {
            incumbent.packedRoles.or(assignments.layout.unpackedRoles());
        }
        return incumbent.watchedArcs.cardinality() + incumbent.packedRoles.cardinality() > known;
    }
}
