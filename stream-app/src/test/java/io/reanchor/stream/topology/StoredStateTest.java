package io.reanchor.stream.topology;

import static io.reanchor.stream.Street.anchorAtHome;
import static io.reanchor.stream.Street.at;
import static io.reanchor.stream.Street.closed;
import static io.reanchor.stream.Street.moved;
import static io.reanchor.stream.Street.named;
import static io.reanchor.stream.Street.opened;
import static io.reanchor.stream.Street.psa;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.reanchor.avro.CommandType;
import io.reanchor.avro.Mode;
import io.reanchor.avro.Notice;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.schemas.mapping.PlanParts;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.schemas.mapping.RequestParts;
import io.reanchor.stream.Rig;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.policy.CustomScheduler;
import io.reanchor.stream.policy.Decision;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.policy.Scheduler;
import io.reanchor.stream.topology.Restartable.Stored;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * State that a release stored must open in every later one. Each run leaves today's stores in {@code target/stored};
 * to release a new format, copy them to the resources and add its number here. Never replace a released one.
 */
public class StoredStateTest {
    private static final StreamSettings SETTINGS = StreamSettings.DEFAULTS.withRegion(Rig.under(Scheduler.REACTIVE));

    @Test
    void aRestartSendsNothingAgainAndCarriesOn() throws IOException {
        Stored stored = midRun();
        Path folder = Files.createDirectories(Path.of("target", "stored"));
        Files.write(folder.resolve("devices.bin"), stored.devices());
        Files.write(folder.resolve("regions.bin"), stored.regions());

        assertCarriesOn(stored);
    }

    @ParameterizedTest
    @ValueSource(ints = 1)
    void eachReleasedFormatOpensWhole(int format) throws IOException {
        assertCarriesOn(new Stored(
                resource("format-" + format + "/devices.bin"), resource("format-" + format + "/regions.bin")));
    }

    /** A snapshot with a plan that waits for approval, and then inputs of every kind. A change of settings brings the snapshot. */
    private static Stored midRun() {
        Restartable first = new Restartable(
                new StreamSettings(
                        new DeviceSettings(10_000, 7_200_000), SETTINGS.region().withMode(Mode.approve), 1, List.of()),
                Stored.NOTHING);
        network(first, named("c"));
        events(
                first,
                70,
                opened(1, "u", "c0"),
                opened(1, "v", "c0"),
                opened(1, "gone", "c0"),
                moved(2, "u", "c4"),
                moved(2, "v", "c4"),
                closed(3, "gone"),
                opened(65, "w", "c0"));
        answer(first);

        Restartable second = new Restartable(SETTINGS, first.stored());
        network(second, named("d"));
        second.send(
                Topics.COMMANDS,
                Rig.commandOf(CommandType.what_if, "1")
                        .setWeights(Map.of("routing", 1.0))
                        .build());
        answer(second);
        events(second, 130, moved(125, "v", "c0"));
        return second.stored();
    }

    private static void assertCarriesOn(Stored stored) {
        Restartable restored = new Restartable(SETTINGS, stored);

        restored.send(
                Topics.COMMANDS,
                Rig.commandOf(CommandType.approve, "2").setRequestId(1L).build());
        events(restored, 190, opened(2, "gone", "c0"), moved(170, "w", "d0"));

        // The plan anchors u and v at s4, v has since gone back to c0, and w has left for the other region.
        assertThat(restored.sent(Topics.PLAN_UPDATES))
                .extracting(PlanUpdate::getRegion, PlanUpdate::getState)
                .containsExactly(tuple("c", PlanState.applied), tuple("d", PlanState.requested));
        assertThat(restored.sent(Topics.QOS_WINDOWS))
                .extracting(
                        QosWindow::getRegion,
                        window -> window.getWindowEnd().toEpochMilli(),
                        QosWindow::getSessions,
                        QosWindow::getViolations,
                        QosWindow::getIgnoredEvents)
                .containsExactly(tuple("c", at(180), 2, 1, 1L), tuple("d", at(180), 1, 1, 0L));
    }

    private static void network(Restartable pipeline, Network network) {
        List<Instance> running = network.name().equals("c") ? List.of(psa("a", 0)) : List.of();
        NetworkParts.split(new NetworkVersion(1, null, network, running))
                .forEach(part -> pipeline.send(Topics.DEVICE_EVENTS, DeviceEvents.network(0, part)));
    }

    private static void events(Restartable pipeline, int thenClockSeconds, Event... events) {
        Stream.of(events).forEach(event -> pipeline.send(Topics.DEVICE_EVENTS, DeviceEvents.of(event)));
        pipeline.send(Topics.DEVICE_EVENTS, DeviceEvents.watermark(at(thenClockSeconds)));
    }

    private static void answer(Restartable pipeline) {
        Request request = new RequestParts()
                .add(pipeline.sent(Topics.RECONFIGURATION_REQUESTS).get(0))
                .orElseThrow();
        PlanParts.split(anchorAtHome(request)).forEach(part -> pipeline.send(Topics.PLANS, part));
    }

    private static byte[] resource(String name) throws IOException {
        try (InputStream in = StoredStateTest.class.getResourceAsStream(name)) {
            return in.readAllBytes();
        }
    }

    @Test
    void aTakeoverUnderOtherSettingsSaysWhatChanges() {
        Restartable first =
                new Restartable(SETTINGS.withRegion(SETTINGS.region().withMode(Mode.approve)), Stored.NOTHING);
        network(first, named("c"));

        Restartable second = new Restartable(SETTINGS.withRegion(Rig.under(Scheduler.NEVER)), first.stored());
        second.tick();

        assertThat(second.sent(Topics.NOTICES))
                .singleElement()
                .extracting(Notice::getDetail)
                .asString()
                .containsIgnoringCase("scheduler from reactive to never")
                .contains("mode from approve to auto");
    }

    /** Only counts its windows. */
    public static final class Counting implements CustomScheduler {
        private byte windows;

        @Override
        public Decision decide(Window window) {
            return new Decision(false, "Window " + ++windows + ".");
        }

        @Override
        public byte[] save() {
            return new byte[] {windows};
        }

        @Override
        public void restore(byte[] saved) {
            windows = saved[0];
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCustomSchedulerKeepsWhatItLearnedOverAStopOrACrash(boolean clean) {
        StreamSettings settings = SETTINGS.withRegion(
                SETTINGS.region().withPolicy(PolicySettings.DEFAULTS.with("scheduler", Counting.class.getName())));
        Restartable first = new Restartable(settings, Stored.NOTHING);
        network(first, named("c"));
        events(first, 130, opened(1, "u", "c0"));
        if (clean) {
            first.stop.raiseAndWait(Duration.ZERO);
            first.tick();
        }

        Restartable second = new Restartable(settings, first.stored());
        events(second, 190);

        assertThat(second.sent(Topics.QOS_WINDOWS))
                .extracting(QosWindow::getReason)
                .containsExactly("Window 3.");
    }
}
