package io.reanchor.cli.bench.pipeline;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.reanchor.cli.replay.Services;
import io.reanchor.cli.replay.Stage;
import io.reanchor.schemas.Cluster;
import io.reanchor.stream.policy.Scheduler;
import io.reanchor.stream.region.LatencyDetail;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The live heap over a long run in which 10,000 sessions last five minutes each. */
final class HeapOverTime {
    private static final int SAMPLES = 10;
    private static final int COLLECTIONS = 3;

    private HeapOverTime() {}

    static List<String> measure(Cluster brokers, int eventsPerSample) {
        List<String> lines =
                new ArrayList<>(List.of("| events | hours | open sessions | heap after GC |", "|--:|--:|--:|--:|"));
        SyntheticLoad workload = new SyntheticLoad(10_000, Duration.ofMinutes(5));
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        try (Stage stage = Stage.on(brokers, 1);
                Services services = new Services(
                        stage,
                        SyntheticLoad.settings(Scheduler.NEVER, LatencyDetail.VIOLATIONS),
                        Reaction.DPC,
                        1,
                        new SimpleMeterRegistry());
                SyntheticLoad.Sender sender = workload.sender(stage.cluster(), workload.events());
                WindowWatch windows = new WindowWatch(stage.cluster())) {
            windows.await(sender.sendStart(), services);
            for (int sample = 1; sample <= SAMPLES; sample++) {
                long end = sender.stage(eventsPerSample);
                sender.commit();
                windows.await(end, services);
                lines.add(String.format(
                        Locale.ROOT,
                        "| %,d | %.1f | %,d | %d MiB |",
                        (long) sample * eventsPerSample,
                        (end - SyntheticLoad.START_MILLIS) / 3.6e6,
                        windows.sessions(),
                        liveBytes(memory) >> 20));
            }
        }
        return lines;
    }

    /** The JVM skips a collection that is asked for while native code, such as a compressor, holds an array. */
    private static long liveBytes(MemoryMXBean memory) {
        long least = Long.MAX_VALUE;
        for (int attempt = 0; attempt < COLLECTIONS; attempt++) {
            memory.gc();
            least = Math.min(least, memory.getHeapMemoryUsage().getUsed());
        }
        return least;
    }
}
