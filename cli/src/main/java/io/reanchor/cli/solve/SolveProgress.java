package io.reanchor.cli.solve;

import io.reanchor.model.file.Spelling;
import io.reanchor.solver.SolveOptions;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** Says every few seconds which problem is being solved, and how long the rest may take. */
final class SolveProgress implements AutoCloseable {
    private static final long PERIOD_SECONDS = 5;

    private final PrintWriter err;
    private final List<Path> files;
    private final double secondsEach;
    private final LongSupplier nanoClock;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private int solved;
    private long startNanos;

    SolveProgress(PrintWriter err, List<Path> files, SolveOptions options, LongSupplier nanoClock) {
        this.err = err;
        this.files = files;
        this.nanoClock = nanoClock;
        Duration time = options.timeLimit();
        Long work = options.workLimit();
        secondsEach = Math.min(
                time == null ? Double.MAX_VALUE : time.toMillis() / 1e3,
                work == null ? Double.MAX_VALUE : (double) work / SolveOptions.WORK_PER_SECOND);
        startNanos = nanoClock.getAsLong();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Closing ends the reports.
    void start() {
        timer.scheduleAtFixedRate(this::report, PERIOD_SECONDS, PERIOD_SECONDS, TimeUnit.SECONDS);
    }

    synchronized void solvedOne() {
        solved++;
        startNanos = nanoClock.getAsLong();
    }

    synchronized void report() {
        if (solved < files.size()) {
            double spent = (nanoClock.getAsLong() - startNanos) / 1e9;
            long seconds =
                    (long) Math.ceil(Math.max(1, secondsEach - spent) + secondsEach * (files.size() - solved - 1));
            err.println("Solving " + Spelling.printable(files.get(solved).toString())
                    + (files.size() > 1 ? " (" + (solved + 1) + " of " + files.size() + ")" : "")
                    + ", up to " + (seconds < 120 ? seconds + " s" : seconds / 60 + " min") + " left");
            err.flush();
        }
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
