package io.reanchor.console.kafka;

import java.util.Optional;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** A thread that repeats one step until it is closed or the step fails. */
public final class Loop implements AutoCloseable {
    private static final long CLOSE_MILLIS = 5_000;

    /** Both methods run on the loop's thread, which is interrupted to end a step early. */
    public interface Work {
        void step() throws InterruptedException;

        void finish();
    }

    private final Thread thread;
    private volatile boolean closing;
    private volatile @Nullable Throwable failure;

    private Loop(String name, Work work) {
        thread = new Thread(() -> run(work), name);
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((ended, cause) -> failure = closing ? null : cause);
    }

    public static Loop start(String name, Work work) {
        Loop loop = new Loop(name, work);
        loop.thread.start();
        return loop;
    }

    private void run(Work work) {
        try {
            while (!closing) {
                work.step();
            }
        } catch (InterruptedException | InterruptException e) {
            failure = closing ? null : e;
        } finally {
            // A Kafka client does not close cleanly on an interrupted thread.
            Thread.interrupted();
            work.finish();
        }
    }

    public Optional<Throwable> failure() {
        return Optional.ofNullable(failure);
    }

    @Override
    public void close() {
        closing = true;
        thread.interrupt();
        try {
            thread.join(CLOSE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
