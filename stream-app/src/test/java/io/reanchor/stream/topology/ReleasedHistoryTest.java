package io.reanchor.stream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.topology.Restartable.Stored;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Today's code must make of a release's stored inputs exactly what that release made of them. For each format the
 * resources hold the journal of a {@link BusyDay}, and the snapshot that the release itself reached at its end.
 *
 * <p>If this fails after you changed the logic, keep the old behaviour for the older formats. To release a format, copy
 * {@code target/stored} to the resources and add its number here. Never replace a released file.
 */
class ReleasedHistoryTest {
    @ParameterizedTest
    @ValueSource(ints = 1)
    void storedInputsLeadToTheStateThatTheirReleaseReached(int format) throws IOException {
        Stored fromInputs = upgraded(resource(format, "inputs"));
        Stored fromSnapshot = upgraded(resource(format, "reached"));

        assertThat(new BinaryIn(fromInputs.regions()).integer()).isEqualTo(BinaryOut.FORMAT);
        assertThat(fromInputs.devices()).isEqualTo(fromSnapshot.devices());
        assertThat(fromInputs.regions()).isEqualTo(fromSnapshot.regions());
    }

    @Test
    void aCleanStopLeavesOnlyTheSnapshotThatTheInputsLeadTo() throws IOException {
        Restartable pipeline = new Restartable(BusyDay.SETTINGS, Stored.NOTHING);
        new BusyDay(pipeline, 1).play(3_600);
        Stored inputs = pipeline.stored();
        Stored reached = stopped(pipeline);
        record(inputs, "inputs");
        record(reached, "reached");

        assertThat(reached.regions().length).isLessThan(inputs.regions().length / 2);
        assertThat(stopped(new Restartable(BusyDay.SETTINGS, inputs)).regions()).isEqualTo(reached.regions());
    }

    private static Stored upgraded(Stored stored) {
        Restartable pipeline = new Restartable(BusyDay.SETTINGS, stored);
        pipeline.tick();
        return stopped(pipeline);
    }

    private static Stored stopped(Restartable pipeline) {
        pipeline.stop.raiseAndWait(Duration.ZERO);
        pipeline.tick();
        return pipeline.stored();
    }

    private static void record(Stored stored, String name) throws IOException {
        Path folder = Files.createDirectories(Path.of("target", "stored"));
        for (String stage : List.of(Pipeline.DEVICES, Pipeline.REGIONS)) {
            try (OutputStream out =
                    new GZIPOutputStream(Files.newOutputStream(folder.resolve(stage + "-" + name + ".gz")))) {
                out.write(stage.equals(Pipeline.DEVICES) ? stored.devices() : stored.regions());
            }
        }
    }

    private static Stored resource(int format, String name) throws IOException {
        return new Stored(resource(format, Pipeline.DEVICES, name), resource(format, Pipeline.REGIONS, name));
    }

    private static byte[] resource(int format, String stage, String name) throws IOException {
        String path = "format-" + format + "/" + stage + "-" + name + ".gz";
        try (InputStream in = new GZIPInputStream(ReleasedHistoryTest.class.getResourceAsStream(path))) {
            return in.readAllBytes();
        }
    }
}
