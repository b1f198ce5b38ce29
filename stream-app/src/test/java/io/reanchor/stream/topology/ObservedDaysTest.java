package io.reanchor.stream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.ActionStep;
import io.reanchor.avro.CommandType;
import io.reanchor.avro.Measurement;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.ReconfigurationRequest;
import io.reanchor.avro.Upf;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.schemas.mapping.PlanParts;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.schemas.mapping.RequestParts;
import io.reanchor.stream.Rig;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.Street;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.policy.Scheduler;
import io.reanchor.stream.topology.Restartable.Stored;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Random measurements, observations and reports of failure, with and without restarts in between. */
class ObservedDaysTest {
    private static final StreamSettings SETTINGS = new StreamSettings(
            new DeviceSettings(1_000, 86_400_000),
            Rig.under(Scheduler.REACTIVE)
                    .withWindowMillis(10_000)
                    .withSettlingMillis(7_000)
                    .live(25_000),
            2_000,
            List.of());

    @Test
    void aRestartChangesNoRecord() {
        int corrections = 0;
        for (int seed = 0; seed < 40; seed++) {
            List<Object> straight = new Day(seed, false).play();
            assertThat(new Day(seed, true).play()).as("seed %d", seed).isEqualTo(straight);
            corrections += straight.stream()
                    .mapToInt(record -> record instanceof QosWindow window ? window.getCorrections() : 0)
                    .sum();
        }
        assertThat(corrections).isGreaterThan(200);
    }

    private static final class Day {
        private final Random random;
        private final boolean restarts;
        private final List<Object> records = new ArrayList<>();
        private final List<ActionStep> steps = new ArrayList<>();
        private Restartable pipeline = new Restartable(SETTINGS, Stored.NOTHING);
        private Request open;
        private int second;

        Day(long seed, boolean restarts) {
            random = new Random(new SplittableRandom(seed).nextLong());
            this.restarts = restarts;
        }

        List<Object> play() {
            pipeline.passTo(Street.START);
            network(Street.named("c"));
            command(
                    CommandType.set_policy,
                    command -> command.setPolicy(random.nextBoolean() ? "osr+reanchor" : "reactive"));
            for (second = 1; second < 300; second++) {
                if (restarts && second % 23 == 0) {
                    restart();
                }
                pipeline.passTo(Street.at(second));
                send(Topics.DEVICE_EVENTS, DeviceEvents.watermark(Street.at(second)));
                step();
            }
            return records;
        }

        private void restart() {
            if (second % 2 == 0) {
                pipeline.stop.raiseAndWait(Duration.ZERO);
            }
            pipeline.tick();
            pipeline = new Restartable(SETTINGS, pipeline.stored());
        }

        private void step() {
            int site = random.nextInt(Street.SITES);
            String device = "u" + random.nextInt(12);
            String cell = "c" + random.nextInt(Street.SITES);
            switch (random.nextInt(16)) {
                case 0, 1, 2, 3 ->
                    event(new Event.Opened(
                            Street.at(second),
                            device,
                            device,
                            site == 0 ? null : cell,
                            Street.DIRECT,
                            List.of(),
                            "10.0.0." + site));
                case 4, 5, 6 -> event(Street.moved(second, device, cell));
                case 7 -> event(Street.closed(second, device));
                case 8 ->
                    command(
                            CommandType.report_upfs,
                            command -> command.setUpfs(List.of(new Upf(
                                    "upf-" + random.nextInt(4),
                                    "psa",
                                    "s" + site,
                                    "10.0.0." + site,
                                    random.nextBoolean()))));
                case 9 ->
                    command(
                            CommandType.measured,
                            command -> command.setMeasurements(List.of(new Measurement(
                                    "s" + site,
                                    random.nextBoolean() ? null : "s" + (site + 1),
                                    random.nextInt(4) > 0,
                                    5.0 + random.nextInt(30),
                                    Instant.EPOCH))));
                case 10 ->
                    command(
                            CommandType.report_failure,
                            command -> command.setStep(
                                    steps.isEmpty()
                                            ? null
                                            : steps.get(Math.max(0, steps.size() - 1 - random.nextInt(4)))));
                case 11 -> network(Street.named("c").withSitesDown(List.of("s" + random.nextInt(12))));
                default -> {
                    if (open != null) {
                        PlanParts.split(CarelessSolver.answer(open, random)).forEach(part -> send(Topics.PLANS, part));
                    }
                }
            }
        }

        private void event(Event event) {
            send(Topics.DEVICE_EVENTS, DeviceEvents.of(event));
        }

        private void command(CommandType type, UnaryOperator<OperatorCommand.Builder> details) {
            send(
                    Topics.COMMANDS,
                    details.apply(Rig.commandOf(type, "command-" + second)).build());
        }

        private void network(Network network) {
            NetworkParts.split(new NetworkVersion(second, null, network, List.of()))
                    .forEach(part -> send(Topics.DEVICE_EVENTS, DeviceEvents.network(0, part)));
        }

        private <V> void send(Topic<V> topic, V value) {
            pipeline.send(topic, value);
            for (Object record : pipeline.takeSent()) {
                records.add(record);
                if (record instanceof ReconfigurationRequest part) {
                    open = new RequestParts().add(part).orElseThrow();
                } else if (record instanceof OrderedStep step) {
                    steps.add(step.getAction());
                }
            }
        }
    }
}
