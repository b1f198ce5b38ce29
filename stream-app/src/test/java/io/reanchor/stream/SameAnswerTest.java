package io.reanchor.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.QosWindow;
import io.reanchor.avro.RegionStatus;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.device.DeviceStage;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.order.Watermarks;
import io.reanchor.stream.policy.Scheduler;
import io.reanchor.stream.region.Region;
import io.reanchor.stream.region.RegionSettings;
import io.reanchor.stream.region.Reply;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Random logs over two regions, with late, repeated and crossing events. */
class SameAnswerTest {
    private static final List<String> REGIONS = List.of("c", "d");
    private static final RegionSettings OSR = Rig.under(Scheduler.OSR);
    private static final RegionSettings LEARNING =
            OSR.withPolicy(OSR.policy().withScheduler(Scheduler.FORECAST).withAnticipationWeight(5));

    private static final RegionSettings REANCHORING = OSR.withPolicy(
            OSR.policy().with("reanchor", "").with("reanchor-delay", "2s").with("reanchor-rate", "1"));

    @Property(tries = 120, seed = "1")
    void partitionsTimingAndRestartsChangeNoRecord(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 5) int partitions,
            @ForAll @IntRange(max = 2) int policy) {
        RegionSettings settings = List.of(OSR, LEARNING, REANCHORING).get(policy);
        List<Event> log = log(new Random(seed), 90);
        Map<String, Recorder> plain = new Run(settings, 1, null).play(log);

        Map<String, Recorder> shaken = new Run(settings, partitions, new Random(seed)).play(log);

        for (String region : REGIONS) {
            assertThat(plain.get(region).requests).isNotEmpty();
            assertThat(shaken.get(region).windows).isEqualTo(plain.get(region).windows);
            assertThat(shaken.get(region).requests).isEqualTo(plain.get(region).requests);
            assertThat(shaken.get(region).updates).isEqualTo(plain.get(region).updates);
            assertThat(shaken.get(region).latencies).isEqualTo(plain.get(region).latencies);
            assertThat(shaken.get(region).steps).isEqualTo(plain.get(region).steps);
        }
    }

    @Property(tries = 60, seed = "2")
    void theRunningCountIsWhatARecountGivesAndNothingIsOverbooked(@ForAll long seed) {
        Recorder out = new Run(OSR, 1, null).play(log(new Random(seed), 5)).get("c");

        assertThat(out.requests).isNotEmpty();
        for (Request request : out.requests) {
            QosWindow window = out.windows.stream()
                    .filter(each -> each.getWindowEnd().equals(request.time()))
                    .findFirst()
                    .orElseThrow();
            Map<String, String> siteOf =
                    request.problem().instances().stream().collect(Collectors.toMap(Instance::id, Instance::site));
            long recount = request.problem().sessions().stream()
                    .filter(session -> !session.placed()
                            || Math.abs(siteOf.get(session.instances().get(0)).charAt(1)
                                            - session.cell().charAt(1))
                                    > 1)
                    .count();
            assertThat(window.getViolations()).isEqualTo(recount);
        }
        assertThat(out.statuses)
                .flatExtracting(RegionStatus::getInstances)
                .allMatch(instance -> instance.getCpu() <= 2);
    }

    private static List<Event> log(Random random, int mostSecondsLate) {
        List<Event> log = new ArrayList<>();
        for (int second = 0; second < 900; second += random.nextInt(4)) {
            String device = "u" + random.nextInt(40);
            String cell = REGIONS.get(random.nextInt(2)) + random.nextInt(Street.SITES);
            int time = Math.max(0, second - (random.nextInt(5) == 0 ? random.nextInt(mostSecondsLate) : 0));
            log.add(
                    switch (random.nextInt(10)) {
                        case 0, 1, 2 -> Street.opened(time, device, cell);
                        case 3 -> Street.closed(time, device);
                        case 4 -> log.isEmpty() ? Street.closed(time, device) : log.get(log.size() - 1);
                        default -> Street.moved(time, device, cell);
                    });
        }
        return log;
    }

    /** With a source of chance, stages release, plans arrive and state is stored and restored at random moments. */
    private static final class Run {
        private final RegionSettings settings;
        private final Random chance;
        private final List<DeviceStage> stages = new ArrayList<>();
        private final Map<String, Region> regions = new TreeMap<>();
        private final Map<String, Recorder> outs = new TreeMap<>();
        private final Watermarks watermarks = new Watermarks();

        Run(RegionSettings settings, int partitions, Random chance) {
            this.settings = settings;
            this.chance = chance;
            IntStream.range(0, partitions).forEach(partition -> stages.add(newStage()));
            for (String name : REGIONS) {
                outs.put(name, new Recorder());
                regions.put(name, new Region(settings, outs.get(name)));
                NetworkVersion version =
                        new NetworkVersion(0, Instant.ofEpochMilli(Street.START), Street.named(name), List.of());
                stages.forEach(stage -> stage.network(version, stages.indexOf(stage) == 0));
            }
        }

        private DeviceStage newStage() {
            return new DeviceStage(
                    DeviceSettings.DEFAULTS,
                    (region, change) -> regions.get(region).receive(stored(change::write, Change::read), 0));
        }

        Map<String, Recorder> play(List<Event> log) {
            for (Event event : log) {
                stages.forEach(stage -> stage.advanceClock(event.timeMillis()));
                stages.get(Math.floorMod(event.device().hashCode(), stages.size()))
                        .accept(event);
                step(chance == null);
            }
            stages.forEach(stage -> stage.advanceClock(Street.at(910)));
            step(true);
            return outs;
        }

        private void step(boolean all) {
            for (int partition = 0; partition < stages.size(); partition++) {
                if (all || chance.nextInt(8) == 0) {
                    watermarks.accept(
                            new Watermarks.Report(
                                    partition,
                                    stages.size(),
                                    stages.get(partition).release(),
                                    0),
                            0);
                }
            }
            regions.forEach((name, region) -> {
                region.advance(watermarks.joinedMillis(), 0);
                while (region.solvingSince().isPresent() && (all || chance.nextInt(20) == 0)) {
                    region.reply(Reply.of(Street.anchorAtHome(Recorder.last(outs.get(name).requests))), 0);
                    region.advance(watermarks.joinedMillis(), 0);
                }
            });
            if (!all && chance.nextInt(60) == 0) {
                stages.replaceAll(stage -> copy(stage::write, newStage(), DeviceStage::read));
                regions.replaceAll(
                        (name, region) -> copy(region::write, new Region(settings, outs.get(name)), Region::read));
            }
        }

        private static <T> T copy(Consumer<BinaryOut> writer, T empty, BiConsumer<T, BinaryIn> reader) {
            return stored(writer, in -> {
                reader.accept(empty, in);
                return empty;
            });
        }

        private static <T> T stored(Consumer<BinaryOut> writer, Function<BinaryIn, T> reader) {
            BinaryOut out = new BinaryOut();
            writer.accept(out);
            BinaryIn in = new BinaryIn(out.toBytes());
            T read = reader.apply(in);
            assertThat(in.hasMore()).isFalse();
            return read;
        }
    }
}
