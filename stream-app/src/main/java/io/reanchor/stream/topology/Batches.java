package io.reanchor.stream.topology;

import io.reanchor.model.file.Times;
import io.reanchor.schemas.serde.UndecodableException;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.order.Watermarks;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The records of region-inputs: a region's changes, many to a record, and watermarks. The cost of Kafka is mostly
 * for each record, so this is what keeps the second stage cheap.
 */
final class Batches {
    static final int CHANGES = 1;

    /** The start of a batch too large for one record. The next record from the same partition continues it. */
    static final int CHANGES_TO_BE_CONTINUED = 2;

    static final int WATERMARK = 3;

    private static final int FULL_BYTES = 64 * 1_024;
    private static final int MAX_BYTES = 256 * 1_024;

    private final Map<String, BinaryOut> byRegion = new LinkedHashMap<>();
    private final int partition;
    private final ProcessorIo io;

    Batches(int partition, ProcessorIo io) {
        this.partition = partition;
        this.io = io;
    }

    /** A record, decoded. */
    sealed interface Input {}

    record Watermark(Watermarks.Report report) implements Input {}

    /** Part of a batch from one device partition, and with its last part all the batch's changes. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Changes(
            int source,
            String region,
            byte[] part,
            @Nullable List<Change> whole) implements Input {}

    /**
     * Reads the rest of a record of this type.
     *
     * @param unfinished for a device partition, the start of the batch that its next record continues
     */
    static Input read(int type, BinaryIn in, IntFunction<byte[]> unfinished) {
        if (type == WATERMARK) {
            return new Watermark(Watermarks.Report.read(in));
        }
        if (type != CHANGES && type != CHANGES_TO_BE_CONTINUED) {
            throw new UndecodableException("it is of the unknown type " + type);
        }
        int source = in.integer();
        String region = in.text();
        byte[] part = in.blob();
        if (type == CHANGES_TO_BE_CONTINUED) {
            return new Changes(source, region, part, null);
        }
        byte[] start = unfinished.apply(source);
        byte[] batch = start.length == 0
                ? part
                : ByteBuffer.allocate(start.length + part.length)
                        .put(start)
                        .put(part)
                        .array();
        List<Change> changes = new ArrayList<>();
        for (BinaryIn rest = new BinaryIn(batch, in.format()); rest.hasMore(); ) {
            changes.add(Change.read(rest));
        }
        return new Changes(source, region, part, changes);
    }

    /** Reads a record from the topic. It checks all that can be checked, since one stray record must not stop a region for good. */
    static Input decode(
            byte @Nullable [] key,
            byte @Nullable [] value,
            int format,
            int devicePartitions,
            IntFunction<byte[]> unfinished) {
        BinaryIn in = new BinaryIn(value == null ? new byte[0] : value, format);
        Input input = read(in.integer(), in, unfinished);
        boolean sound;
        if (input instanceof Changes changes) {
            sound = Arrays.equals(key, changes.region().getBytes(StandardCharsets.UTF_8))
                    && changes.source() >= 0
                    && changes.source() < devicePartitions
                    && (changes.whole() == null
                            ? changes.part().length == MAX_BYTES
                            : areSound(changes.whole(), changes.region()));
        } else {
            Watermarks.Report report = ((Watermark) input).report();
            sound = key == null
                    && report.partitions() == devicePartitions
                    && report.partition() >= 0
                    && report.partition() < devicePartitions
                    && report.watermarkMillis() <= Times.LATEST;
        }
        if (!sound || in.hasMore()) {
            throw new UndecodableException("its key, its length and its content do not agree");
        }
        return input;
    }

    private static boolean areSound(List<Change> changes, String region) {
        for (Change change : changes) {
            boolean sound = change instanceof Change.OfNetwork network
                    ? network.version().network().name().equals(region)
                    : change.applyAtMillis() >= 0
                            && change.applyAtMillis() <= Times.LATEST
                            && namesItsUpf((Change.OfSession) change);
            if (!sound) {
                return false;
            }
        }
        return !changes.isEmpty();
    }

    private static boolean namesItsUpf(Change.OfSession change) {
        return change.kind() != Change.Kind.OBSERVE || change.instances().size() == 1;
    }

    void add(String region, Change change) {
        BinaryOut batch = byRegion.computeIfAbsent(region, name -> new BinaryOut());
        change.write(batch);
        if (batch.size() >= FULL_BYTES) {
            send(region, batch);
        }
    }

    /** Must be called before the processor returns: a commit may follow, and batches are stored nowhere. */
    void flush() {
        byRegion.forEach(this::send);
    }

    void watermark(Watermarks.Report report) {
        flush();
        BinaryOut record = new BinaryOut().number(WATERMARK);
        report.write(record);
        io.sendToRegions(null, record.toBytes());
    }

    private void send(String region, BinaryOut batch) {
        for (int from = 0; from < batch.size(); from += MAX_BYTES) {
            int to = Math.min(batch.size(), from + MAX_BYTES);
            BinaryOut record = new BinaryOut().number(to == batch.size() ? CHANGES : CHANGES_TO_BE_CONTINUED);
            io.sendToRegions(
                    region,
                    record.number(partition)
                            .text(region)
                            .blob(batch.slice(from, to))
                            .toBytes());
        }
        batch.clear();
    }
}
