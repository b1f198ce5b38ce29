package io.reanchor.solver.exact;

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

    /** How far the last proof was allowed to branch. Each new try starts afresh, so it must go much further. */
    private long proofNodes = COUNTING_NODES;

    SiteSet(BitSet open, double bound) {
        this.open = open;
        this.bound = bound;
    }

    /**
     * Runs the next stage, and offers the incumbent any plan that turns up.
     *
     * @param steps about the most that one program may take. A proof that needs more is tried again later
     */
    void advance(Incumbent incumbent, long steps) {
        Grouping grouping = Grouping.of(incumbent, open);
        if (grouping == null) {
            stage = Refinement.DONE;
            tooLarge = true;
        } else if (stage == Refinement.PRICE) {
            bound = Math.max(bound, new SiteSetBound(incumbent, grouping).raise());
            stage = Refinement.RELAX;
        } else if (stage == Refinement.PROVE) {
            prove(incumbent, grouping, steps);
        } else {
            relax(incumbent, grouping, steps);
        }
    }

    /** Solves a relaxation. Where that leaves no good plan, one is sought for the instances that it chose. */
    private void relax(Incumbent incumbent, Grouping grouping, long steps) {
        boolean counting = stage == Refinement.COUNT;
        int[] counts;
        try (IntegerProgram program = new IntegerProgram(
                incumbent, grouping, counting ? IntegerProgram.Whole.LOADS : IntegerProgram.Whole.INSTANCES)) {
            boolean solved =
                    program.solve(EXACT, counting ? COUNTING_NODES : Math.max(COUNTING_NODES, program.nodesIn(steps)));
            bound = Math.max(bound, program.bound());
            if ((solved && takePlan(incumbent, program, false)) || incumbent.meter.spent()) {
                return;
            }
            boolean countNext = !counting && incumbent.demand.sessions <= QUICKLY_COUNTED_SESSIONS;
            stage = countNext ? Refinement.COUNT : Refinement.PROVE;
            if (!solved || countNext || bound >= incumbent.value() - FIRST_PLAN_GAP * incumbent.cost()) {
                return;
            }
            counts = program.counts();
        }
        try (IntegerProgram program = new IntegerProgram(incumbent, grouping, IntegerProgram.Whole.FLOWS)) {
            program.fixCounts(counts);
            if (program.solve(FIRST_PLAN_GAP, FIRST_PLAN_NODES)) {
                takePlan(incumbent, program, true);
            }
        }
    }

    private void prove(Incumbent incumbent, Grouping grouping, long steps) {
        try (IntegerProgram program = new IntegerProgram(incumbent, grouping, IntegerProgram.Whole.SESSIONS)) {
            proofNodes = Math.max(4 * proofNodes, program.nodesIn(steps));
            boolean solved = program.solve(incumbent.rejections() > 0 ? 0 : EXACT, proofNodes);
            bound = Math.max(bound, program.bound());
            boolean again = solved && takePlan(incumbent, program, true);
            if (again) {
                proofNodes /= 4;
            } else if (program.finished() || proofNodes > Integer.MAX_VALUE) {
                stage = Refinement.DONE;
            }
        }
    }

    /** Returns whether the solution broke a limit that programs had left out so far, and from now on will hold. */
    private static boolean takePlan(Incumbent incumbent, IntegerProgram program, boolean whole) {
        Assignments assignments = program.assignments();
        incumbent.offer(assignments.layout.pack(program.instanceChoice(), incumbent.meter));
        int known = incumbent.watchedArcs.cardinality() + incumbent.packedRoles.cardinality();
        incumbent.watchedArcs.or(assignments.overloadedArcs());
        if (whole) {
            incumbent.packedRoles.or(assignments.layout.unpackedRoles());
        }
        return incumbent.watchedArcs.cardinality() + incumbent.packedRoles.cardinality() > known;
    }
}
