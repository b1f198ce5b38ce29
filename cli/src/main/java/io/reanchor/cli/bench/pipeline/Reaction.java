package io.reanchor.cli.bench.pipeline;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.cli.replay.Services;
import io.reanchor.cli.replay.Stage;
import io.reanchor.load.Feed;
import io.reanchor.load.Publisher;
import io.reanchor.load.Timing;
import io.reanchor.load.scenario.Scenario;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.worker.Planner;
import io.reanchor.solver.worker.SolverPlanner;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.policy.Scheduler;
import io.reanchor.stream.policy.Theta;
import io.reanchor.stream.region.RegionSettings;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/** The time from a live window's closing to its plan's taking effect, with 1,000 sessions and a plan at every window. */
final class Reaction {
    static final Planner DPC = new SolverPlanner("dpc", SolveOptions.DEFAULT, Clock.systemUTC());

    private static final int WARM_UP_WINDOWS = 20;
    private static final double SPEED = 120;

    private Reaction() {}

    static List<String> measure(Cluster brokers, int windows) throws InterruptedException {
        RegionSettings defaults = RegionSettings.DEFAULTS;
        Duration window = Duration.ofMillis(defaults.windowMillis());
        Duration grace = Duration.ofMillis(DeviceSettings.DEFAULTS.graceMillis());
        // With θ = 0, any session that has drifted brings a plan.
        PolicySettings eager =
                PolicySettings.DEFAULTS.withScheduler(Scheduler.REACTIVE).withTheta(new Theta(0, false));
        StreamSettings live =
                StreamSettings.DEFAULTS.withRegion(defaults.withPolicy(eager).live(defaults.deadlineMillis()));
        Feed feed = Feed.of(
                new Scenario(Scenario.Kind.PAPER, 1, 1_000, window.multipliedBy(WARM_UP_WINDOWS + (long) windows)));
        NavigableMap<Long, Long> watermarkSentAt = new TreeMap<>();
        List<PlanUpdate> updates = new ArrayList<>();
        try (Stage stage = Stage.on(brokers, 2);
                Services services = new Services(stage, live, DPC, 1, new SimpleMeterRegistry());
                KafkaConsumer<String, byte[]> reader = stage.cluster().reader(Topics.PLAN_UPDATES);
                WindowWatch watch = new WindowWatch(stage.cluster())) {
            while (!services.ready()) {
                services.check();
                Thread.sleep(50);
            }
            Publisher.Progress done = Publisher.publish(
                    stage.cluster(),
                    feed,
                    new Timing(window, grace, SPEED, null),
                    progress -> watermarkSentAt.putIfAbsent(progress.watermarkMillis(), System.currentTimeMillis()));
            watch.await(done.watermarkMillis() - grace.toMillis(), services);
            for (boolean more = true; more; ) {
                int before = updates.size();
                reader.poll(Duration.ofSeconds(2))
                        .forEach(record -> updates.add(stage.cluster().value(Topics.PLAN_UPDATES, record)));
                more = updates.size() > before;
            }
        }
        List<Long> fromClosing = new ArrayList<>();
        List<Long> fromWatermark = new ArrayList<>();
        for (int i = 1; i < updates.size(); i++) {
            PlanUpdate asked = updates.get(i - 1);
            long end = asked.getTime().toEpochMilli();
            if (asked.getState() == PlanState.requested
                    && end > SyntheticLoad.START_MILLIS + WARM_UP_WINDOWS * window.toMillis()) {
                if (updates.get(i).getState() != PlanState.applied) {
                    throw new IllegalStateException(
                            "a plan was not applied: " + updates.get(i).getReason());
                }
                long applied = updates.get(i).getRecordedAt().toEpochMilli();
                fromClosing.add(applied - asked.getRecordedAt().toEpochMilli());
                fromWatermark.add(applied
                        - requireNonNull(watermarkSentAt.ceilingEntry(end + grace.toMillis()))
                                .getValue());
            }
        }
        return List.of(
                "| to the plan's taking effect, from | plans | median | p99 | worst |",
                "|---|--:|--:|--:|--:|",
                row("the window's closing", fromClosing),
                row("the sending of the watermark that closes it", fromWatermark));
    }

    static String row(String name, List<Long> millis) {
        if (millis.isEmpty()) {
            throw new BadInputException("There was nothing to time. Raise --windows or --sessions.");
        }
        Collections.sort(millis);
        int count = millis.size();
        return String.format(
                Locale.ROOT,
                "| %s | %d | %d ms | %d ms | %d ms |",
                name,
                count,
                millis.get(count / 2),
                millis.get((int) Math.ceil(0.99 * count) - 1),
                millis.get(count - 1));
    }
}
