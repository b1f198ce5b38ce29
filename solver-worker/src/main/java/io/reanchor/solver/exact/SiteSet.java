package io.reanchor.solver.exact;

import io.reanchor.solver.core.Budget;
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
    enum Stage {
        PRICE,
        RELAX,
        COUNT,
        PROVE,
        /** Nothing more can be learnt: the bound is final, whether or not it rules the set out. */
        DONE
    }

    final BitSet open;
    double bound;
    Stage stage = Stage.PRICE;
    boolean tooLarge;

    SiteSet(BitSet open, double bound) {
        this.open = open;
        this.bound = bound;
    }

    /** Runs the next stage, offers the goal any plan that turns up, and returns the work that it took. */
    long advance(Goal goal, long workLeft, Budget budget) {
        Grouping grouping = Grouping.of(goal, open);
        if (grouping == null) {
            stage = Stage.DONE;
            tooLarge = true;
            return PROGRAM_WORK * PROGRAM_WORK;
        }
        if (stage == Stage.PRICE) {
            bound = Math.max(bound, new PricedBound(goal, grouping).raise(budget));
            stage = Stage.RELAX;
            return PRICING_WORK;
        }
        return switch (stage) {
            case RELAX, COUNT -> relax(goal, grouping, workLeft, budget);
            default -> prove(goal, grouping, workLeft, budget);
        };
    }

    /** Solves a relaxation. Where that leaves no good plan, one is sought for the instances that it chose. */
    private long relax(Goal goal, Grouping grouping, long workLeft, Budget budget) {
        boolean counting = stage == Stage.COUNT;
        int[] counts;
        long work = PROGRAM_WORK;
        try (Program program = new Program(goal, grouping, counting ? Program.Whole.LOADS : Program.Whole.INSTANCES)) {
            boolean solved = program.solve(EXACT, counting ? Math.min(workLeft, COUNTING_NODES) : workLeft, budget);
            work += program.nodes();
            bound = Math.max(bound, program.bound());
            if ((solved && takePlan(goal, program, false, budget)) || budget.expired()) {
                return work;
            }
            boolean countNext = !counting && goal.needs.sessions <= QUICKLY_COUNTED_SESSIONS;
            stage = countNext ? Stage.COUNT : Stage.PROVE;
            if (!solved || countNext || bound >= goal.value() - FIRST_PLAN_GAP * goal.cost()) {
                return work;
            }
            counts = program.counts();
        }
        try (Program program = new Program(goal, grouping, Program.Whole.FLOWS)) {
            program.fixCounts(counts);
            if (program.solve(FIRST_PLAN_GAP, FIRST_PLAN_NODES, budget)) {
                takePlan(goal, program, true, budget);
            }
            return work + PROGRAM_WORK + program.nodes();
        }
    }

    private long prove(Goal goal, Grouping grouping, long workLeft, Budget budget) {
        try (Program program = new Program(goal, grouping, Program.Whole.SESSIONS)) {
            boolean solved = program.solve(goal.rejections() > 0 ? 0 : EXACT, workLeft, budget);
            bound = Math.max(bound, program.bound());
            boolean again = solved && takePlan(goal, program, true, budget);
            if (!again && (program.finished() || !budget.expired())) {
                stage = Stage.DONE;
            }
            return PROGRAM_WORK + program.nodes();
        }
    }

    /** Returns whether the solution broke a limit that programs had left out so far, and from now on will hold. */
    private static boolean takePlan(Goal goal, Program program, boolean whole, Budget budget) {
        Assignments assignments = program.assignments();
        goal.offer(assignments.layout.pack(program.seating(), budget));
        int known = goal.watchedArcs.cardinality() + goal.packedRoles.cardinality();
        goal.watchedArcs.or(assignments.overloadedArcs());
        if (whole) {
            goal.packedRoles.or(assignments.layout.unpackedRoles());
        }
        return goal.watchedArcs.cardinality() + goal.packedRoles.cardinality() > known;
    }
}
