package io.reanchor.solver.worker;

import io.reanchor.avro.Purpose;
import io.reanchor.model.Network;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.Solver;
import io.reanchor.solver.Solvers;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers with one solver, and admissions with DPC-UPCR. A request with no deadline is bounded by work alone and seeded from its region and
 * number, so any worker gives the same plan for it.
 */
public final class SolverPlanner implements Planner {
    private static final Logger LOG = LoggerFactory.getLogger(SolverPlanner.class);
    private static final String ADMISSION_SOLVER = "dpc";

    /** A region that re-anchors needs standby instances, which the paper's solvers never keep. */
    private static final String COVER_SOLVER = "auto";

    /** The rest of the time before a deadline goes to checking the plan and carrying it back. */
    private static final double SOLVING_SHARE = 0.6;

    private final Solver solver;
    private final SolveOptions options;
    private final Clock clock;

    /** On a wide network, finding the paths takes longer than a plan, and the next request mostly has the same one. */
    private volatile @Nullable NetworkIndex lastIndex;

    /** The options' time limit holds only for a request with a deadline. An unknown solver is bad input. */
    public SolverPlanner(String solver, SolveOptions options, Clock clock) {
        this(Solvers.named(solver), options, clock);
    }

    /** The same with a solver of your own, which several threads may call at once. */
    public SolverPlanner(Solver solver, SolveOptions options, Clock clock) {
        this.solver = solver;
        this.options = options;
        this.clock = clock;
    }

    @Override
    public Answer answer(Request request, BooleanSupplier cancelled) {
        boolean admission = request.purpose() == Purpose.admission;
        Solver chosen = solverFor(request);
        String name = chosen.name();
        SolveOptions own = options.withSeed(seedFor(request))
                .withKeepPlaced(admission)
                .withCancellation(cancelled)
                .withTimeLimit(null);
        Instant deadline = request.deadline();
        if (deadline != null) {
            long left = deadline.toEpochMilli() - clock.millis();
            if (left <= 0) {
                return Answer.failed(request, name, "the deadline had passed before a worker took the request");
            }
            Duration share = Duration.ofMillis(Math.max(1, (long) (left * SOLVING_SHARE)));
            Duration limit = options.timeLimit();
            own = own.withTimeLimit(limit != null && limit.compareTo(share) < 0 ? limit : share)
                    .withCancellation(() -> cancelled.getAsBoolean() || clock.millis() > deadline.toEpochMilli());
        }
        try {
            return Answer.of(request, Solvers.solve(chosen, request.problem(), own, this::indexOf));
        } catch (OutOfMemoryError e) {
            return Answer.failed(request, name, "the solver ran out of memory");
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            LOG.warn("Request {} of {} failed", request.requestId(), request.region(), e);
            return Answer.failed(request, name, Objects.requireNonNullElse(e.getMessage(), e.toString()));
        }
    }

    private NetworkIndex indexOf(Network network) {
        NetworkIndex index = lastIndex;
        if (index == null || !index.network().equals(network)) {
            index = new NetworkIndex(network);
            lastIndex = index;
        }
        return index;
    }

    private Solver solverFor(Request request) {
        boolean admission = request.purpose() == Purpose.admission;
        if (request.problem().cover() != null && (admission || Solvers.names().contains(solver.name()))) {
            return Solvers.named(COVER_SOLVER);
        }
        return admission ? Solvers.named(ADMISSION_SOLVER) : solver;
    }

    private long seedFor(Request request) {
        long regional = new SplittableRandom(options.seed()).nextLong()
                + request.region().hashCode();
        return new SplittableRandom(new SplittableRandom(regional).nextLong() + request.requestId()).nextLong();
    }
}
