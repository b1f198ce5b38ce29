package io.reanchor.cli;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Closes things when the JVM ends, on Ctrl-C or SIGTERM too. The newest closes first, so clients stop before their
 * broker does.
 */
public final class Shutdown {
    private static final Deque<Guard> OPEN = new ArrayDeque<>();
    private static volatile boolean begun;

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(Shutdown::closeAll, "shutdown"));
    }

    private Shutdown() {}

    /** Closes its resource once: when it is closed itself or when the JVM ends. A second closer waits for the first. */
    public static final class Guard implements AutoCloseable {
        private @Nullable AutoCloseable resource;

        private Guard(AutoCloseable resource) {
            this.resource = resource;
        }

        @Override
        public synchronized void close() {
            AutoCloseable closing = resource;
            resource = null;
            try {
                if (closing != null) {
                    closing.close();
                }
            } catch (Exception e) {
                LoggerFactory.getLogger(Shutdown.class).warn("Could not close {}: {}", closing, e.toString());
            } finally {
                synchronized (OPEN) {
                    OPEN.remove(this);
                }
            }
        }
    }

    public static Guard guard(AutoCloseable resource) {
        Guard guard = new Guard(resource);
        synchronized (OPEN) {
            OPEN.push(guard);
        }
        return guard;
    }

    /** Whether the JVM is ending. Failures after that come from things being closed, and are not worth reporting. */
    public static boolean begun() {
        return begun;
    }

    private static void closeAll() {
        begun = true;
        for (Guard guard = newest(); guard != null; guard = newest()) {
            guard.close();
        }
    }

    private static @Nullable Guard newest() {
        synchronized (OPEN) {
            return OPEN.peek();
        }
    }
}
