package io.reanchor.stream.internal;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Tells a process's tasks that it is about to stop, and lets it wait until each has taken a snapshot. */
public final class StopSignal {
    private final Set<Object> unsaved = new HashSet<>();
    private volatile boolean raised;

    public boolean raised() {
        return raised;
    }

    /** {@link #raiseAndWait} waits for this task until it is {@link #done}. */
    public synchronized void expect(Object task) {
        unsaved.add(task);
    }

    public synchronized void done(Object task) {
        unsaved.remove(task);
        notifyAll();
    }

    /** Giving up loses nothing: a task with no fresh snapshot is restored from its inputs. */
    public synchronized void raiseAndWait(Duration patience) {
        raised = true;
        long deadline = System.nanoTime() + patience.toNanos();
        try {
            while (!unsaved.isEmpty() && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
