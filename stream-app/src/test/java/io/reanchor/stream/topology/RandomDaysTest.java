package io.reanchor.stream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.CommandType;
import io.reanchor.avro.Mode;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.ReconfigurationRequest;
import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.Answer;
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
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Both stages, live, under random events, wrong clocks, commands, late and failed plans, network changes and restores.
 * An {@link Orchestrator} checks every record. {@code -Dreanchor.seeds=10000} plays more days than the usual 150.
 */
class RandomDaysTest {
    private static final int DEVICES = 24;
    private static final int STEPS = 250;
    private static final Demand RELAYED = Demand.of("relayed", 500_000, 10_000, 900_000);
    private static final List<String> POLICIES =
            List.of("reactive", "osr", "osr+reanchor", "reactive+reanchor+reanchor-delay=2s", "forecast+anticipate");
    private static final StreamSettings SETTINGS = new StreamSettings(
            new DeviceSettings(1_000, 86_400_000),
            Rig.under(Scheduler.REACTIVE)
                    .withWindowMillis(10_000)
                    .withApprovalMillis(60_000)
                    .live(25_000),
            2_000,
            List.of());

    @Test
    @Timeout(value = 30, unit = TimeUnit.MINUTES)
    void everyGuaranteeHoldsAfterEveryStep() {
        Map<PlanState, Integer> plans = new EnumMap<>(PlanState.class);
        for (int seed = 0; seed < Integer.getInteger("reanchor.seeds", 150); seed++) {
            try {
                new Day(seed, plans).play();
            } catch (AssertionError | RuntimeException e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
        System.out.println(plans);
        assertThat(plans)
                .containsKeys(
                        PlanState.applied,
                        PlanState.withdrawn,
                        PlanState.expired,
                        PlanState.failed,
                        PlanState.superseded,
                        PlanState.refused,
                        PlanState.shown);
    }

    private static final class Day {
        private final Random random;
        private final Map<PlanState, Integer> plans;
        private final Orchestrator orchestrator = new Orchestrator();
        private final List<Request> unanswered = new ArrayList<>();

        /** The open sessions' cells, by what the devices last said. */
        private final Map<String, String> truth = new HashMap<>();

        private final long[] clockErrorMillis = new long[DEVICES];
        private Restartable pipeline = new Restartable(SETTINGS, Stored.NOTHING);
        private long wallMillis = Street.START;
        private long newestPlan;
        private long windowEndMillis;
        private int inputs;
        private int cells;

        Day(long seed, Map<PlanState, Integer> plans) {
            random = new Random(new SplittableRandom(seed).nextLong());
            this.plans = plans;
            // One is slow for good. Another is fast until it is corrected.
            clockErrorMillis[1] = -random.nextInt(900_000);
            clockErrorMillis[2] = random.nextInt(290_000);
        }

        void play() {
            pass(1);
            network(Street.SITES);
            event(0);
            for (int step = 0; step < STEPS; step++) {
                pass(1 + random.nextInt(1_500));
                step();
                // A refused command changes nothing, and brings a status.
                command(Rig.commandOf(CommandType.reject, "look-" + inputs).setRequestId(-1L));
            }
            IntStream.range(0, 8).forEach(second -> pass(1_000));

            assertThat(orchestrator.cells()).isEqualTo(truth);
            assertThat(wallMillis - windowEndMillis).isBetween(0L, 13_000L);
        }

        private void step() {
            int kind = random.nextInt(100);
            if (kind < 62) {
                event(random.nextInt(DEVICES));
            } else if (kind < 80) {
                answer();
            } else if (kind < 93) {
                command();
            } else if (kind < 95) {
                network(Street.SITES - random.nextInt(3) / 2);
            } else if (kind < 97) {
                send(
                        Topics.DEVICE_EVENTS,
                        DeviceEvents.watermark(wallMillis + any(List.of(-600_000, 0, 200_000, 7_200_000))));
            } else if (kind < 99) {
                restart();
            } else {
                clockErrorMillis[2] = 0;
            }
        }

        private void event(int number) {
            String device = "u" + number;
            String cell = "c" + random.nextInt(cells);
            long time = wallMillis + clockErrorMillis[number];
            Event event;
            if (!truth.containsKey(device)) {
                event = new Event.Opened(time, device, device, cell, number % 4 == 3 ? RELAYED : Street.DIRECT);
            } else {
                event = random.nextInt(5) == 0
                        ? new Event.Closed(time, device, device)
                        : new Event.Moved(time, device, cell);
            }
            truth.compute(device, (id, old) -> event instanceof Event.Closed ? null : cell);
            send(Topics.DEVICE_EVENTS, DeviceEvents.of(event));
        }

        private void answer() {
            if (!unanswered.isEmpty()) {
                Request request = unanswered.remove(random.nextInt(3) == 0 ? 0 : unanswered.size() - 1);
                Answer answer = random.nextInt(15) == 0
                        ? Answer.failed(request, "test", "no luck")
                        : CarelessSolver.answer(request, random);
                orchestrator.expectInput();
                PlanParts.split(answer).forEach(part -> send(Topics.PLANS, part));
            }
        }

        private void command() {
            orchestrator.expectInput();
            CommandType type = random.nextInt(3) == 0 ? CommandType.approve : any(List.of(CommandType.values()));
            command(Rig.commandOf(
                            type == CommandType.pause && random.nextBoolean() ? CommandType.resume : type,
                            "command-" + inputs)
                    .setMode(any(List.of(Mode.auto, Mode.auto, Mode.approve, Mode.approve, Mode.dry_run)))
                    .setRequestId(newestPlan)
                    .setPolicy(any(POLICIES))
                    .setSites(List.of("s" + random.nextInt(2))));
        }

        private void command(OperatorCommand.Builder command) {
            send(Topics.COMMANDS, command.build());
        }

        /** A street with some sites small or down, and with links of another delay and width. */
        private void network(int cellCount) {
            Network street = Street.named("c");
            long delayNanos = any(List.of(10_000L, 20_000L, 20_000L, 30_000L));
            long kbps = any(List.of(30_000L, 1_000_000L, 1_000_000L));
            cells = cellCount;
            Network network = new Network(
                    "c",
                    500_000,
                    100_000,
                    1,
                    street.roles(),
                    List.of(),
                    street.sites().stream()
                            .map(site -> site.withMicroCpu(
                                    any(List.of(0L, 4_000_000L, 6_000_000L, 8_000_000L, 40_000_000L, 40_000_000L))))
                            .toList(),
                    street.cells().subList(0, cells),
                    street.links().stream()
                            .filter(link -> !link.a().equals("c" + cellCount))
                            .map(link ->
                                    link.a().startsWith("s") ? new Link(link.a(), link.b(), delayNanos, kbps) : link)
                            .toList());
            NetworkParts.split(new NetworkVersion(inputs, null, network, List.of()))
                    .forEach(part -> send(Topics.DEVICE_EVENTS, DeviceEvents.network(0, part)));
        }

        /** After a crash, or after a clean stop with its snapshot. */
        private void restart() {
            if (random.nextBoolean()) {
                pipeline.stop.raiseAndWait(Duration.ZERO);
            }
            pass(0);
            pipeline = new Restartable(SETTINGS, pipeline.stored());
            pass(random.nextInt(3_000));
        }

        private void pass(long millis) {
            wallMillis += millis;
            observe(() -> pipeline.passTo(wallMillis));
        }

        private <V> void send(Topic<V> topic, V value) {
            observe(() -> pipeline.send(topic, value));
        }

        private void observe(Runnable input) {
            inputs++;

            input.run();
            for (Object record : pipeline.takeSent()) {
                orchestrator.take(record);
                if (record instanceof ReconfigurationRequest part) {
                    unanswered.add(new RequestParts().add(part).orElseThrow());
                } else if (record instanceof PlanUpdate update) {
                    newestPlan = update.getRequestId();
                    plans.merge(update.getState(), 1, Integer::sum);
                } else if (record instanceof QosWindow window) {
                    long end = window.getWindowEnd().toEpochMilli();
                    assertThat(end)
                            .isLessThanOrEqualTo(wallMillis)
                            .isEqualTo(windowEndMillis == 0 ? end : windowEndMillis + 10_000);
                    windowEndMillis = end;
                }
            }
        }

        private <T> T any(List<T> choices) {
            return choices.get(random.nextInt(choices.size()));
        }
    }
}
