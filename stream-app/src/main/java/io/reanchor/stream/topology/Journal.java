package io.reanchor.stream.topology;

import io.reanchor.model.BadInputException;
import io.reanchor.schemas.serde.UndecodableException;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.internal.StateCheck;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a task's state in a Streams store at a small, steady cost for each input. The store's values, joined in the
 * order of their keys, are one run of bytes: the format, the settings, a snapshot, and each input since.
 *
 * <p>To restore, it reads the snapshot and applies the inputs again, silently, under the settings and the rules of
 * the format that they were stored with. If either differs from today's, the state reached is copied to a machine of
 * today's, and a new snapshot replaces the old bytes. So a journal never mixes formats or settings.
 *
 * <p>Many inputs share a value. Its owner must {@link #flush} before each commit, so that the inputs reach the
 * changelog in the transaction that commits their offsets.
 */
final class Journal<M extends Journal.Machine> {

    private static final int FULL_VALUE_BYTES = 64 * 1_024;
    private static final int MAX_VALUE_BYTES = 256 * 1_024;
    private static final int MIN_BYTES_BETWEEN_SNAPSHOTS = 4 << 20;
    private static final int BYTES_TO_KEEP_A_VALUE = 100;

    /** State that the same inputs always bring to the same end. */
    interface Machine {
        void write(BinaryOut snapshot);

        void read(BinaryIn snapshot);

        /** Reads one input and applies it, sending nothing. */
        void replay(BinaryIn inputs);

        /** It has just taken over a state that was stored in this format, and with other settings if that is today's. */
        default void carryOnFrom(int storedFormat) {}
    }

    /** Makes an empty machine that treats inputs as the release with this format did. */
    interface Machines<S, M> {
        M empty(S settings, int format);
    }

    private final KeyValueStore<Integer, byte[]> store;
    private final String settingsJson;
    private final M machine;
    private BinaryOut tail = new BinaryOut();
    private int tailKey;
    private long snapshotBytes;
    private long inputBytes;
    /** The store is empty, or has another format or other settings than the machine. */
    private boolean outdated = true;

    private boolean hasInputs;
    private List<String> changedSettings = List.of();

    static StoreBuilder<KeyValueStore<Integer, byte[]>> store(String stage) {
        return Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(stage), Serdes.Integer(), Serdes.ByteArray())
                .withLoggingEnabled(Map.of("segment.bytes", Integer.toString(64 << 20)));
    }

    /**
     * Reads the store at once. The rest of the restore is the supplier's work, which any thread may do. A setting that was
     * added since the state was stored counts as having had its default.
     */
    static <S extends Record, M extends Machine> Supplier<Journal<M>> restoring(
            KeyValueStore<Integer, byte[]> store, S settings, S defaults, Machines<S, M> machines) {
        List<byte[]> values = new ArrayList<>();
        for (byte[] value; (value = store.get(values.size())) != null; ) {
            values.add(value);
        }
        if (store.approximateNumEntries() > values.size()) {
            throw new BadInputException(damaged("its part " + values.size() + " is missing"));
        }
        return () -> {
            try {
                return new Journal<>(store, values, settings, defaults, machines);
            } catch (BadInputException e) {
                throw e;
            } catch (RuntimeException e) {
                throw new BadInputException(
                        damaged(e instanceof UndecodableException ? e.getMessage() : "it contradicts itself"), e);
            }
        };
    }

    private static String damaged(@Nullable String how) {
        return "The stream-app's stored state is damaged: " + how + ". Restore its changelog topics if you can."
                + StateCheck.RESET;
    }

    private <S extends Record> Journal(
            KeyValueStore<Integer, byte[]> store,
            List<byte[]> values,
            S settings,
            S defaults,
            Machines<S, M> machines) {
        this.store = store;
        settingsJson = StoredSettings.toJson(settings);
        tailKey = values.size();
        ByteBuffer joined = ByteBuffer.allocate(
                Math.toIntExact(values.stream().mapToLong(value -> value.length).sum()));
        values.forEach(joined::put);
        byte[] bytes = joined.array();
        if (bytes.length == 0) {
            machine = machines.empty(settings, BinaryOut.FORMAT);
            return;
        }
        int format = Formats.known(new BinaryIn(bytes).integer(), "The stored state");
        BinaryIn in = new BinaryIn(bytes, format);
        in.number();
        S stored = StoredSettings.parse(in.text(), defaults);
        changedSettings = StoredSettings.changes(stored, settings);
        outdated = format != BinaryOut.FORMAT || !stored.equals(settings);
        M restored = machines.empty(stored.equals(settings) ? settings : stored, format);
        restored.read(in);
        snapshotBytes = in.position();
        hasInputs = in.hasMore();
        while (in.hasMore()) {
            restored.replay(in);
        }
        inputBytes = in.position() - snapshotBytes + (long) tailKey * BYTES_TO_KEEP_A_VALUE;
        machine = outdated ? copy(restored, machines.empty(settings, BinaryOut.FORMAT)) : restored;
        if (outdated) {
            machine.carryOnFrom(format);
        }
    }

    /** How this process's settings differ from those that the state was stored with. */
    List<String> changedSettings() {
        return changedSettings;
    }

    M machine() {
        return machine;
    }

    /** Takes an input. Call it before the machine applies that input, and after it has applied the last one. */
    void append(Consumer<BinaryOut> input) {
        if (outdated || inputBytes > Math.max(MIN_BYTES_BETWEEN_SNAPSHOTS, 4 * snapshotBytes)) {
            snapshot();
        }
        int before = tail.size();
        input.accept(tail);
        hasInputs = true;
        inputBytes += tail.size() - before;
        if (tail.size() >= FULL_VALUE_BYTES) {
            flush();
        }
    }

    /** Replaces bytes of an older format, or from other settings, without waiting for an input. */
    void upgrade() {
        if (outdated) {
            snapshot();
        }
    }

    /** Leaves only a snapshot in the store, so that a restore has no input to apply. */
    void compact() {
        if (outdated || hasInputs) {
            snapshot();
        }
    }

    private void snapshot() {
        int lastKey = tailKey;
        tailKey = 0;
        tail.clear();
        machine.write(tail.number(BinaryOut.FORMAT).text(settingsJson));
        snapshotBytes = tail.size();
        inputBytes = 0;
        outdated = false;
        hasInputs = false;
        flush();
        tail = new BinaryOut();
        for (int key = tailKey; key <= lastKey; key++) {
            store.put(key, null);
        }
    }

    /** Writes the inputs that are not in the store yet. */
    void flush() {
        for (int from = 0; from < tail.size(); from += MAX_VALUE_BYTES) {
            store.put(tailKey++, tail.slice(from, Math.min(tail.size(), from + MAX_VALUE_BYTES)));
            inputBytes += BYTES_TO_KEEP_A_VALUE;
        }
        tail.clear();
    }

    private static <M extends Machine> M copy(M from, M to) {
        BinaryOut snapshot = new BinaryOut();
        from.write(snapshot);
        to.read(new BinaryIn(snapshot.toBytes()));
        return to;
    }
}
