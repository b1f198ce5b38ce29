package io.reanchor.stream.internal;

import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.avro.Notice;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.ObjIntConsumer;

/**
 * What the tasks of one process share.
 *
 * @param losses input that the process's consumers found deleted, for any task to report
 * @param emptyStore told the stage and partition of a task that starts with no state. It throws if it should have some.
 */
public record Host(
        MeterRegistry meters,
        StopSignal stop,
        Restores restores,
        LagGauges lag,
        Queue<Notice> losses,
        ObjIntConsumer<String> emptyStore) {
    public Host(MeterRegistry meters, Executor restoring, ObjIntConsumer<String> emptyStore) {
        this(
                meters,
                new StopSignal(),
                new Restores(restoring),
                new LagGauges(meters),
                new ConcurrentLinkedQueue<>(),
                emptyStore);
    }

    /** For a topology that someone else runs: its tasks restore on their own thread, and trust their stores. */
    public static Host plain(MeterRegistry meters) {
        return new Host(meters, Runnable::run, (stage, partition) -> {});
    }
}
