package io.reanchor.solver.exact;

import static java.util.Objects.requireNonNull;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverParameters;
import io.reanchor.solver.core.SearchLimit;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs one program on SCIP through OR-Tools, within a budget. */
final class Scip implements AutoCloseable {
    private static final long POLL_MILLIS = 20;

    /** A relaxed program has a few dozen integers, and plain branching settles them before SCIP's aids pay off. */
    private static final String PLAIN_BRANCHING = """
            presolving/maxrounds = 0
            presolving/maxrestarts = 0
            separating/maxrounds = 0
            separating/maxroundsroot = 0
            conflict/enable = FALSE
            """
            + Stream.of(
                            ("adaptivediving alns clique coefdiving conflictdiving crossover distributiondiving farkasdiving "
                                            + "feaspump fracdiving gins guideddiving intshifting linesearchdiving locks objpscostdiving "
                                            + "pscostdiving rens rins rootsoldiving shiftandpropagate vbounds veclendiving")
                                    .split(" "))
                    .map(heuristic -> "heuristics/" + heuristic + "/freq = -1\n")
                    .collect(Collectors.joining());

    /** Presolving would substitute away the counts that {@link CapacityRow} adds for branching. */
    private static final String KEEP_COUNTS = "presolving/donotaggr = TRUE\npresolving/donotmultaggr = TRUE\n";

    final MPSolver solver;

    Scip() {
        Loader.loadNativeLibraries();
        solver = requireNonNull(MPSolver.createSolver("SCIP"));
    }

    /** An amount in whole grains. Small whole coefficients keep SCIP's tolerances from overfilling anything. */
    static double grains(long amount, long grain) {
        return (double) Math.floorDiv(amount, grain);
    }

    /** Whether OR-Tools' native library loads on this platform. */
    static boolean available() {
        try {
            new Scip().close();
            return true;
        } catch (LinkageError | RuntimeException failure) {
            return false;
        }
    }

    MPSolver.ResultStatus solve(boolean relaxed, boolean bySize, double relativeGap, long nodes, SearchLimit limit) {
        if (limit.timed()) {
            solver.setTimeLimit(Math.max(1, limit.remainingMillis()));
        }
        solver.setSolverSpecificParametersAsString(
                "misc/catchctrlc = FALSE\nlimits/totalnodes = " + Math.max(1, Math.min(nodes, Integer.MAX_VALUE)) + "\n"
                        + (relaxed ? PLAIN_BRANCHING : bySize ? KEEP_COUNTS : ""));
        MPSolverParameters parameters = new MPSolverParameters();
        parameters.setDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, relativeGap);
        CountDownLatch done = new CountDownLatch(1);
        Thread watcher = new Thread(() -> interruptOnCancel(limit, done), "reanchor-exact-cancellation");
        watcher.setDaemon(true);
        watcher.start();
        try {
            return solver.solve(parameters);
        } finally {
            synchronized (this) {
                done.countDown();
            }
            parameters.delete();
        }
    }

    private void interruptOnCancel(SearchLimit limit, CountDownLatch done) {
        try {
            while (!done.await(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
                // Under the lock, so that it never touches a solver that has been freed.
                synchronized (this) {
                    if (done.getCount() > 0 && limit.expired()) {
                        solver.interruptSolve();
                    }
                }
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        solver.delete();
    }
}
