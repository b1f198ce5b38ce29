package io.reanchor.stream.topology;

import static io.reanchor.stream.Street.DIRECT;
import static io.reanchor.stream.Street.START;
import static io.reanchor.stream.Street.anchorAtHome;
import static io.reanchor.stream.Street.at;
import static io.reanchor.stream.Street.named;
import static io.reanchor.stream.Street.opened;
import static io.reanchor.stream.Street.psa;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.reanchor.avro.CommandType;
import io.reanchor.avro.DeviceEvent;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.PlanPart;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.schemas.mapping.PlanParts;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.schemas.mapping.RequestParts;
import io.reanchor.schemas.serde.UndecodableException;
import io.reanchor.stream.Rig;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.internal.Host;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.order.Watermarks;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.region.RegionSettings;
import io.reanchor.stream.topology.Restartable.Stored;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;

/**
 * The decoders that we wrote give a value or a clear error for any bytes. This test damages real records at random.
 * {@code .ci/fuzz.sh} runs the same targets under Jazzer, starting from the records that the test leaves in {@code target/fuzz}.
 */
public class FuzzTest {
    private static final Cluster CLUSTER = Cluster.of("localhost:1", "mock://");
    private static final List<Topic<?>> TOPICS =
            List.of(Topics.DEVICE_EVENTS, Topics.COMMANDS, Topics.PLANS, Topics.RECONFIGURATION_REQUESTS);
    private static final RegionSettings REANCHORING =
            RegionSettings.DEFAULTS.withPolicy(PolicySettings.DEFAULTS.with("reanchor", ""));

    /** A record on region-inputs, for a region that has a network and a session. Its first byte chooses its key. */
    public static final class OfBatches {
        private static final MockProcessorContext<String, Object> CONTEXT = new MockProcessorContext<>();
        private static final Host HOST = Host.plain(new SimpleMeterRegistry());
        private static final RegionSinks SINKS = new RegionSinks(
                new ProcessorIo(Pipeline.REGIONS, CONTEXT, CLUSTER, HOST.meters()),
                new RegionMeters(HOST.meters(), HOST.lag()),
                false);
        private static final List<byte[]> EARLIER = List.of(
                batch(
                        new Change.OfNetwork(
                                START, new NetworkVersion(1, null, named("c"), List.of(psa("a", 0), psa("b", 4)))),
                        change(Change.Kind.OPEN, 1, "c0")),
                watermark(2));

        public static void fuzzerTestOneInput(byte[] bytes) {
            CONTEXT.setCurrentSystemTimeMs(0);
            CONTEXT.resetForwards();
            RegionTask task = new RegionTask(REANCHORING, BinaryOut.FORMAT, List.of(), SINKS);
            EARLIER.forEach(record -> give(task, record));
            if (give(task, bytes)) {
                give(task, watermark(130));
            }
        }

        private static boolean give(RegionTask task, byte[] bytes) {
            Batches.Input input;
            try {
                input = task.decode(
                        bytes.length == 0 || bytes[0] == 0 ? null : new byte[] {'c'}, rest(bytes), BinaryOut.FORMAT, 1);
            } catch (UndecodableException e) {
                return false;
            }
            task.apply(input, 0);
            return true;
        }
    }

    /** A stored journal. Its first byte chooses the stage. */
    public static final class OfJournals {
        public static void fuzzerTestOneInput(byte[] bytes) {
            boolean devices = bytes.length > 0 && bytes[0] == 0;
            try {
                Restartable restored = new Restartable(
                        BusyDay.SETTINGS,
                        devices ? new Stored(rest(bytes), new byte[0]) : new Stored(new byte[0], rest(bytes)));
                restored.stop.raiseAndWait(Duration.ZERO);
                restored.tick();
            } catch (BadInputException e) {
                assertThat(e.getMessage()).isNotBlank();
            }
        }
    }

    /** An Avro value, under its topic's own schema. Its first byte chooses the topic. */
    public static final class OfSerde {
        private static final List<byte[]> IDS = avroRecords().stream()
                .limit(TOPICS.size())
                .map(record -> Arrays.copyOfRange(record, 1, 6))
                .toList();

        public static void fuzzerTestOneInput(byte[] bytes) {
            int choice = bytes.length == 0 ? 0 : Math.floorMod(bytes[0], TOPICS.size());
            byte[] value = rest(bytes);
            if (value.length >= 5 && value[0] == 0) {
                System.arraycopy(IDS.get(choice), 0, value, 0, 5);
            }
            try {
                Object decoded =
                        CLUSTER.serde(TOPICS.get(choice)).deserializer().deserialize("any", value);
                if (decoded instanceof DeviceEvent event) {
                    DeviceEvents.toEvent(event);
                } else if (decoded instanceof OperatorCommand command) {
                    RegionTask.command(command);
                } else if (decoded instanceof PlanPart part) {
                    RegionTask.reply(part);
                }
            } catch (UndecodableException | BadInputException e) {
                assertThat(e.getMessage()).isNotBlank();
            }
        }
    }

    @Test
    void damagedBatches() throws IOException {
        damage(
                "OfBatches",
                OfBatches::fuzzerTestOneInput,
                1_500,
                List.of(
                        batch(
                                change(Change.Kind.MOVE, 3, "c4"),
                                change(Change.Kind.CLOSE, 4, "c4"),
                                change(Change.Kind.ADOPT, 5, "c1")),
                        batch(new Change.OfNetwork(
                                at(5),
                                new NetworkVersion(2, null, named("c").withSitesDown(List.of("s0")), List.of()))),
                        watermark(70)));
    }

    @Test
    void damagedJournals() throws IOException {
        Restartable pipeline = new Restartable(BusyDay.SETTINGS, Stored.NOTHING);
        new BusyDay(pipeline, 1).play(200);
        Stored inputs = pipeline.stored();
        pipeline.stop.raiseAndWait(Duration.ZERO);
        pipeline.tick();

        damage(
                "OfJournals",
                OfJournals::fuzzerTestOneInput,
                300,
                Stream.of(inputs, pipeline.stored())
                        .flatMap(stored -> Stream.of(after(0, stored.devices()), after(1, stored.regions())))
                        .toList());
    }

    @Test
    void damagedAvroValues() throws IOException {
        damage("OfSerde", OfSerde::fuzzerTestOneInput, 5_000, avroRecords());
    }

    private static void damage(String name, Consumer<byte[]> target, int tries, List<byte[]> sound) throws IOException {
        Path corpus = Files.createDirectories(Path.of("target", "fuzz", name));
        for (int i = 0; i < sound.size(); i++) {
            Files.write(corpus.resolve("sound-" + i), sound.get(i));
        }
        Random random = new Random(1);
        for (int i = 0; i < tries; i++) {
            byte[] bytes = sound.get(i % sound.size()).clone();
            random.ints(1 + random.nextInt(3), 1, bytes.length)
                    .forEach(place -> bytes[place] = (byte) random.nextInt());
            byte[] input = random.nextInt(10) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
            assertThatNoException().as("try %d", i).isThrownBy(() -> target.accept(input));
        }
    }

    /** One for each of the topics, in their order. */
    private static List<byte[]> avroRecords() {
        Request request = new Rig(RegionSettings.DEFAULTS)
                .send(opened(1, "u", "c0"))
                .until(60)
                .lastRequest();
        return List.of(
                after(
                        0,
                        CLUSTER.record(Topics.DEVICE_EVENTS, "u", DeviceEvents.of(opened(1, "u", "c0", "a")))
                                .value()),
                after(
                        1,
                        CLUSTER.record(
                                        Topics.COMMANDS,
                                        "c",
                                        Rig.commandOf(CommandType.what_if, "1")
                                                .setWeights(Map.of("routing", 1.0))
                                                .build())
                                .value()),
                after(
                        2,
                        CLUSTER.record(
                                        Topics.PLANS,
                                        "c",
                                        PlanParts.split(anchorAtHome(request)).get(0))
                                .value()),
                after(
                        3,
                        CLUSTER.record(
                                        Topics.RECONFIGURATION_REQUESTS,
                                        "c",
                                        RequestParts.split(request).get(0))
                                .value()));
    }

    private static Change change(Change.Kind kind, int second, String cell) {
        boolean opens = kind == Change.Kind.OPEN || kind == Change.Kind.ADOPT;
        return new Change.OfSession(
                kind,
                at(second),
                at(second),
                true,
                "u",
                "u",
                cell,
                opens ? DIRECT : null,
                kind == Change.Kind.ADOPT ? List.of("a") : List.of());
    }

    private static byte[] batch(Change... changes) {
        BinaryOut all = new BinaryOut();
        Stream.of(changes).forEach(change -> change.write(all));
        return after(
                1,
                new BinaryOut()
                        .number(Batches.CHANGES)
                        .number(0)
                        .text("c")
                        .blob(all.toBytes())
                        .toBytes());
    }

    private static byte[] watermark(int second) {
        BinaryOut out = new BinaryOut().number(Batches.WATERMARK);
        new Watermarks.Report(0, 1, at(second), 0).write(out);
        return after(0, out.toBytes());
    }

    private static byte[] after(int first, byte[] rest) {
        return ByteBuffer.allocate(1 + rest.length).put((byte) first).put(rest).array();
    }

    private static byte[] rest(byte[] bytes) {
        return Arrays.copyOfRange(bytes, Math.min(1, bytes.length), bytes.length);
    }
}
