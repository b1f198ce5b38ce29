package io.reanchor.solver;

import io.reanchor.solver.core.SearchLimit;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Runs searches side by side, and keeps to the limit even while one is busy loading a library or inside one. */
final class SearchThreads {
    private static final long POLL_MILLIS = 5;

    private SearchThreads() {}

    /**
     * Returns when all searches have ended, or have had their time to wind up and there is a plan. One that is left
     * behind ends at its next look at the limit. A search's failure is thrown here.
     *
     * @param windUpMillis how long after the limit the searches may still hand in plans
     */
    static void run(SearchLimit limit, long windUpMillis, BooleanSupplier planned, Runnable... searches) {
        CountDownLatch running = new CountDownLatch(searches.length);
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        for (Runnable search : searches) {
            Thread thread = new Thread(
                    () -> {
                        try {
                            search.run();
                        } catch (RuntimeException | Error thrown) {
                            failure.compareAndSet(null, thrown);
                            limit.stop();
                        } finally {
                            running.countDown();
                        }
                    },
                    "reanchor-search");
            thread.setDaemon(true);
            thread.start();
        }
        try {
            long late = 0;
            while (!running.await(POLL_MILLIS, TimeUnit.MILLISECONDS)
                    && (late < windUpMillis || !planned.getAsBoolean())) {
                late += limit.expired() ? POLL_MILLIS : 0;
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while solving");
        } finally {
            limit.stop();
        }
        if (failure.get() instanceof RuntimeException exception) {
            throw exception;
        }
        if (failure.get() instanceof Error error) {
            throw error;
        }
    }
}
