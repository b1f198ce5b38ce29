package io.reanchor.solver.core;

/**
 * Counts what one thread's search has done, and says when it must stop. A <em>step</em> is about the time that it takes
 * to price one function on one site, so steps are in proportion to time and yet the same in every run.
 */
public final class WorkMeter {
    /** The steps in one unit of a work limit. */
    public static final int STEPS_PER_UNIT = 5_000;

    /** What the first plan gets under any work limit. It is the same for all, so more work never gives a worse plan. */
    private static final double FIRST_PLAN_STEPS = 12_000.0 * STEPS_PER_UNIT;

    public final SearchLimit limit;

    private final double mostSteps;
    private long steps;

    /** The shares of the first plan's allowance between which its present stage runs. Both are 0 outside one. */
    private double stageStart;

    private double stageEnd;

    public WorkMeter(SearchLimit limit) {
        this.limit = limit;
        mostSteps = (double) limit.work() * STEPS_PER_UNIT;
    }

    public void add(long moreSteps) {
        steps += moreSteps;
    }

    public long steps() {
        return steps;
    }

    /** The steps that the work limit still allows. */
    public long stepsLeft() {
        return (long) Math.max(0, mostSteps - (double) steps);
    }

    /**
     * Runs a stage of the first plan, which has the whole time limit or a fixed amount of work as its allowance.
     *
     * @param endShare the share of that by which the stage must end. With 1, only the time limit ends it
     */
    public void runFirstPlanStage(double endShare, Runnable stage) {
        stageStart = allowanceGone();
        stageEnd = endShare;
        stage.run();
        stageStart = 0;
        stageEnd = 0;
    }

    /** How much of its share a stage of the first plan has used, so that it can cool down in time; 0 outside one. */
    public double stageGone() {
        return stageEnd > stageStart ? Math.min(1, (allowanceGone() - stageStart) / (stageEnd - stageStart)) : 0;
    }

    public boolean spent() {
        boolean used = stageEnd == 0 ? (double) steps >= mostSteps : stageEnd < 1 && allowanceGone() >= stageEnd;
        return used || limit.expired();
    }

    private double allowanceGone() {
        return Math.max(limit.shareGone(), limit.work() == SearchLimit.UNLIMITED ? 0 : steps / FIRST_PLAN_STEPS);
    }
}
