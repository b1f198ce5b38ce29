package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts more records than fit in memory. A record is a fixed number of longs, and is ordered by its first two; equal
 * ones keep the order in which they came. Sorted runs go to one scratch file, which is gone once this is closed.
 */
final class DiskSorter implements AutoCloseable {
    static final int RUN_RECORDS = 1 << 18;

    private static final int BUFFER_RECORDS = 512;

    private final int width;
    private final Path folder;
    private final int runRecords;
    private final LongArrayList held = new LongArrayList();
    private final LongArrayList runEnds = new LongArrayList();
    private @Nullable FileChannel file;

    DiskSorter(int width, Path folder, int runRecords) {
        this.width = width;
        this.folder = folder;
        this.runRecords = runRecords;
    }

    void add(long... record) {
        held.addElements(held.size(), record, 0, width);
        if (held.size() == runRecords * width) {
            spill();
        }
    }

    /** A new pass over all that has been added. */
    Cursor sorted() {
        spill();
        return new Cursor();
    }

    private void spill() {
        if (held.isEmpty()) {
            return;
        }
        long[] values = held.elements();
        int[] starts = IntStream.range(0, held.size() / width)
                .map(record -> record * width)
                .toArray();
        IntArrays.mergeSort(starts, (a, b) -> Arrays.compare(values, a, a + 2, values, b, b + 2));
        ByteBuffer bytes = buffer();
        try {
            FileChannel channel = file();
            for (int i = 0; i < starts.length; i++) {
                for (int field = 0; field < width; field++) {
                    bytes.putLong(values[starts[i] + field]);
                }
                if (!bytes.hasRemaining() || i == starts.length - 1) {
                    for (bytes.flip(); bytes.hasRemaining(); ) {
                        channel.write(bytes);
                    }
                    bytes.clear();
                }
            }
            runEnds.add(channel.position());
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot write a scratch file in " + folder, failure);
        }
        held.clear();
    }

    private ByteBuffer buffer() {
        return ByteBuffer.allocate(BUFFER_RECORDS * width * Long.BYTES);
    }

    private FileChannel file() throws IOException {
        if (file == null) {
            file = scratchFile(folder);
        }
        return file;
    }

    /** A new file, which is gone once it is closed. */
    static FileChannel scratchFile(Path folder) throws IOException {
        return FileChannel.open(
                Files.createTempFile(folder, ".sorting", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    @Override
    public void close() {
        try {
            if (file != null) {
                file.close();
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Merges the runs. It starts before the first record. */
    final class Cursor {
        private final PriorityQueue<Run> runs = new PriorityQueue<>();
        private @Nullable Run current;

        private Cursor() {
            for (int i = 0; i < runEnds.size(); i++) {
                Run run = new Run(i == 0 ? 0 : runEnds.getLong(i - 1), runEnds.getLong(i));
                if (run.advance()) {
                    runs.add(run);
                }
            }
        }

        boolean next() {
            if (current != null && current.advance()) {
                if (runs.isEmpty() || current.compareTo(runs.element()) < 0) {
                    return true;
                }
                runs.add(current);
            }
            current = runs.poll();
            return current != null;
        }

        long get(int field) {
            return requireNonNull(current).record[field];
        }
    }

    private final class Run implements Comparable<Run> {
        private final long[] record = new long[width];
        private final ByteBuffer bytes = buffer().limit(0);
        private final long end;
        private long position;

        Run(long start, long end) {
            position = start;
            this.end = end;
        }

        boolean advance() {
            if (!bytes.hasRemaining()) {
                if (position == end) {
                    return false;
                }
                refill();
            }
            for (int field = 0; field < width; field++) {
                record[field] = bytes.getLong();
            }
            return true;
        }

        private void refill() {
            bytes.clear().limit((int) Math.min(bytes.capacity(), end - position));
            try {
                while (bytes.hasRemaining()) {
                    int count = file().read(bytes, position);
                    if (count < 0) {
                        throw new IOException("it was cut short");
                    }
                    position += count;
                }
            } catch (IOException failure) {
                throw new UncheckedIOException("cannot read a scratch file in " + folder, failure);
            }
            bytes.flip();
        }

        @Override
        public int compareTo(Run other) {
            int order = Arrays.compare(record, 0, 2, other.record, 0, 2);
            return order != 0 ? order : Long.compare(end, other.end);
        }
    }
}
