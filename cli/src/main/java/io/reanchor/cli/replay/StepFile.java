package io.reanchor.cli.replay;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.reanchor.avro.ActionStep;
import io.reanchor.avro.OrderedStep;
import io.reanchor.model.file.OutputFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Writes {@code actions.jsonl}. Regions' steps are read in no fixed order, so each region's wait in a file of its own,
 * and are merged by time when the run ends. That gives the same file on any number of partitions.
 */
final class StepFile implements AutoCloseable {
    static final String NAME = "actions.jsonl";

    private static final ObjectMapper JSON = new ObjectMapper();

    private record Spool(Path file, Writer writer) {}

    private record Head(long timeMillis, int region, String json, Iterator<String> rest) {}

    private final Path folder;
    private final SortedMap<String, Spool> spools = new TreeMap<>();

    /** The caller deletes the folder. */
    StepFile(Path folder) {
        this.folder = folder;
    }

    void add(OrderedStep step) {
        try {
            Spool spool = spools.get(step.getRegion());
            if (spool == null) {
                Path file = folder.resolve("steps-" + spools.size());
                spool = new Spool(file, Files.newBufferedWriter(file));
                spools.put(step.getRegion(), spool);
            }
            spool.writer().write(step.getTime().toEpochMilli() + " " + JSON.writeValueAsString(fields(step)) + "\n");
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write to " + folder, e);
        }
    }

    private static Map<String, Object> fields(OrderedStep step) {
        ActionStep action = step.getAction();
        Map<String, Object> fields = new LinkedHashMap<>();
        BiConsumer<String, @Nullable Object> put = (name, value) -> {
            if (value != null) {
                fields.put(name, value);
            }
        };
        put.accept("time", step.getTime().toString());
        put.accept("region", step.getRegion());
        put.accept("sequence", step.getSequence());
        put.accept("cause", step.getCause().name());
        put.accept("plan", step.getRequestId());
        put.accept("kind", action.getKind().name().replace('_', '-'));
        put.accept("instance", action.getInstance());
        put.accept("role", action.getRole());
        put.accept("fromSite", action.getFromSite());
        put.accept("site", action.getSite());
        put.accept("breaksFirst", action.getBreaksFirst() ? true : null);
        if (!action.getSessions().isEmpty()) {
            put.accept("sessions", action.getSessions());
            put.accept("from", action.getFrom());
            put.accept("to", action.getTo());
        }
        return fields;
    }

    void publish(Path out) {
        close();
        OutputFile.write(out.resolve(NAME), writer -> {
            List<BufferedReader> readers = new ArrayList<>();
            try {
                Queue<Head> heads = new PriorityQueue<>(
                        Comparator.comparingLong(Head::timeMillis).thenComparingInt(Head::region));
                for (Spool spool : spools.values()) {
                    BufferedReader reader = Files.newBufferedReader(spool.file());
                    readers.add(reader);
                    offer(heads, readers.size(), reader.lines().iterator());
                }
                for (Head head; (head = heads.poll()) != null; offer(heads, head.region(), head.rest())) {
                    writer.write(head.json() + "\n");
                }
            } finally {
                readers.forEach(reader -> Utils.closeQuietly(reader, NAME));
            }
        });
    }

    private static void offer(Queue<Head> heads, int region, Iterator<String> lines) {
        if (lines.hasNext()) {
            String[] parts = lines.next().split(" ", 2);
            heads.add(new Head(Long.parseLong(parts[0]), region, parts[1], lines));
        }
    }

    @Override
    public void close() {
        try {
            for (Spool spool : spools.values()) {
                spool.writer().close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write to " + folder, e);
        }
    }
}
