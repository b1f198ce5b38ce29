package io.reanchor.solver;

import io.reanchor.model.BadInputException;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * How to solve. A solver stops at the first limit that it meets, or when cancelled, and returns its best plan so far.
 * It always finishes its first plan, since half a plan would reject sessions that have a place.
 *
 * @param timeLimit null for none, which makes the answer repeatable
 * @param workLimit a repeatable limit, in proportion to time (see {@link #WORK_PER_SECOND}); null for {@link #DEFAULT_WORK} where there is no time
 *     limit, and for none where there is one
 * @param cancellation polled often, from any thread; true asks the solver to stop
 * @param releasePercent the paper's P_r; null for the solver's own
 * @param improvementAttempts the paper's F_i; null for the solver's own
 * @param keepPlaced place only the sessions that have no valid place, and leave the rest where they are
 */
public record SolveOptions(
        long seed,
        @Nullable Duration timeLimit,
        @Nullable Long workLimit,
        BooleanSupplier cancellation,
        @Nullable Integer releasePercent,
        @Nullable Integer improvementAttempts,
        boolean keepPlaced) {
    /** Less than half a second's work: fit for a plan in the control loop. */
    public static final long DEFAULT_WORK = 10_000;

    /** About how much work a warmed-up solver does in a second, on a problem of any size. */
    public static final long WORK_PER_SECOND = 25_000;

    /** Seed 1, bounded by work. */
    public static final SolveOptions DEFAULT = new SolveOptions(1, null, null, () -> false, null, null, false);

    public SolveOptions {
        if (workLimit != null && workLimit < 0) {
            throw new BadInputException("the work limit must be 0 or more, not " + workLimit);
        }
        if (releasePercent != null && (releasePercent < 0 || releasePercent > 100)) {
            throw new BadInputException("the share of sessions to release must be 0 to 100 %, not " + releasePercent);
        }
        if (improvementAttempts != null && improvementAttempts < 0) {
            throw new BadInputException("improvement attempts must be 0 or more, not " + improvementAttempts);
        }
    }

    public SolveOptions withSeed(long value) {
        return new SolveOptions(
                value, timeLimit, workLimit, cancellation, releasePercent, improvementAttempts, keepPlaced);
    }

    public SolveOptions withTimeLimit(@Nullable Duration value) {
        return new SolveOptions(seed, value, workLimit, cancellation, releasePercent, improvementAttempts, keepPlaced);
    }

    public SolveOptions withWorkLimit(long value) {
        return new SolveOptions(seed, timeLimit, value, cancellation, releasePercent, improvementAttempts, keepPlaced);
    }

    public SolveOptions withCancellation(BooleanSupplier value) {
        return new SolveOptions(seed, timeLimit, workLimit, value, releasePercent, improvementAttempts, keepPlaced);
    }

    public SolveOptions withReleasePercent(int value) {
        return new SolveOptions(seed, timeLimit, workLimit, cancellation, value, improvementAttempts, keepPlaced);
    }

    public SolveOptions withImprovementAttempts(int value) {
        return new SolveOptions(seed, timeLimit, workLimit, cancellation, releasePercent, value, keepPlaced);
    }

    public SolveOptions withKeepPlaced(boolean value) {
        return new SolveOptions(seed, timeLimit, workLimit, cancellation, releasePercent, improvementAttempts, value);
    }
}
