package io.reanchor.stream.topology;

import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.order.Watermarks;
import java.util.LinkedHashMap;
import java.util.Map;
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

    /** Tells our records from those that a producer sent to the wrong topic. */
    static boolean isRecord(byte @Nullable [] value) {
        if (value == null || value.length < 2 || value[0] < 0) {
            return false;
        }
        long type = new BinaryIn(value).number();
        return type >= CHANGES && type <= WATERMARK;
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
