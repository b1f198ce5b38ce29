package io.reanchor.stream.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reanchor.schemas.Topics;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class JournalTest {
    record Factor(int factor) {}

    record FactorAndOffset(int factor, int offset) {}

    /** Adds up the lengths of its inputs, times a setting. */
    private static final class Sum implements Journal.Machine {
        final int factor;
        long total;

        Sum(int factor) {
            this.factor = factor;
        }

        @Override
        public void write(BinaryOut snapshot) {
            snapshot.number(total);
        }

        @Override
        public void read(BinaryIn snapshot) {
            total = snapshot.number();
        }

        @Override
        public void replay(BinaryIn inputs) {
            total += (long) factor * inputs.blob().length;
        }
    }

    private final Driver driver = new Driver(StreamSettings.DEFAULTS, 0);
    private final KeyValueStore<Integer, byte[]> store = driver.store(Pipeline.REGIONS);

    @AfterEach
    void close() {
        driver.close();
    }

    private Journal<Sum> open(int factor) {
        return Journal.restoring(
                        store, new Factor(factor), new Factor(1), (settings, format) -> new Sum(settings.factor()))
                .get();
    }

    private static void add(Journal<Sum> journal, int length) {
        journal.append(out -> out.blob(new byte[length]));
        journal.flush();
        journal.machine().total += (long) journal.machine().factor * length;
    }

    @Test
    void everyInputSurvivesRestartsAndSnapshotsAndTheStoreStaysSmall() {
        Random random = new Random(1);
        Journal<Sum> journal = open(1);
        long expected = 0;

        for (int i = 0; i < 2_000; i++) {
            int length = random.nextInt(20) == 0 ? random.nextInt(700_000) : random.nextInt(300);
            add(journal, length);
            expected += length;
            journal = random.nextInt(50) == 0 ? open(1) : journal;
        }

        assertThat(open(1).machine().total).isEqualTo(expected).isGreaterThan(20_000_000);
        List<byte[]> values = IntStream.range(0, 2_000)
                .mapToObj(store::get)
                .filter(Objects::nonNull)
                .toList();
        assertThat(values).allMatch(value -> value.length <= 262_144);
        assertThat(values.stream().mapToInt(value -> value.length).sum()).isLessThan(5_000_000);
    }

    @Test
    void pastInputsKeepTheSettingsOfTheirTime() {
        add(open(1), 5);
        add(open(100), 3);

        assertThat(open(7).machine().total).isEqualTo(305);
    }

    @Test
    void aSettingAddedSinceHadItsDefault() {
        add(open(2), 5);

        Journal<Sum> later = Journal.restoring(
                        store,
                        new FactorAndOffset(9, 9),
                        new FactorAndOffset(1, 10),
                        (settings, format) -> new Sum(settings.factor() + settings.offset()))
                .get();

        assertThat(later.machine().total).isEqualTo(60);
    }

    @Test
    void stateWithAPartMissingOrCutShortIsRefused() {
        Journal<Sum> journal = open(1);
        add(journal, 5);
        add(journal, 5);

        store.put(2, new byte[] {10, 0});
        assertThatThrownBy(() -> open(1)).hasMessageContainingAll("damaged", "ends too soon", "reanchor reset");

        store.delete(0);
        assertThatThrownBy(() -> open(1)).hasMessageContainingAll("damaged", "part 0 is missing");
    }

    @Test
    void stateFromALaterReleaseIsRefusedAndLeftAlone() {
        store.put(0, new BinaryOut().number(BinaryOut.FORMAT + 1).toBytes());

        assertThatThrownBy(() -> open(1))
                .hasMessageContaining("format " + (BinaryOut.FORMAT + 1) + ", from a later Reanchor");
        assertThat(store.get(0)).containsExactly(2 * (BinaryOut.FORMAT + 1));
    }

    @Test
    void aRecordFromALaterReleaseStopsTheTaskAndIsNoDeadLetter() {
        byte[] later = Integer.toString(BinaryOut.FORMAT + 1).getBytes(StandardCharsets.US_ASCII);

        assertThatThrownBy(() -> driver.sendBytes(
                        Topics.REGION_INPUTS, "c", new byte[] {99}, new RecordHeader(Formats.HEADER, later)))
                .rootCause()
                .hasMessageContaining("A record on region-inputs has format " + (BinaryOut.FORMAT + 1));
        assertThat(driver.read(Topics.DEAD_LETTERS)).isEmpty();
        assertThat(store.get(0)).isNull();
    }

    @Test
    void olderInputsAreReadAndAppliedAsTheirFormatSaysAndThenReplaced() {
        store.put(
                0,
                new BinaryOut()
                        .number(1)
                        .text("{\"factor\":1}")
                        .number(7)
                        .blob(new byte[5])
                        .toBytes());

        Journal<Sum> journal = Journal.restoring(
                        store, new Factor(1), new Factor(1), (settings, format) -> new Sum(format == 1 ? 10 : 1))
                .get();
        journal.upgrade();

        assertThat(journal.machine().factor).isEqualTo(1);
        assertThat(open(1).machine().total).isEqualTo(57);
    }
}
