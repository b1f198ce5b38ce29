package io.reanchor.console.board;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Lets a request wait for a record that another thread will read. */
final class Monitors {
    private Monitors() {}

    /** The caller holds the monitor, which is notified whenever the condition may have changed. */
    static void await(Object monitor, BooleanSupplier condition, Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        while (!condition.getAsBoolean() && deadline - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(monitor, deadline - System.nanoTime());
        }
    }
}
