package io.reanchor.load.importer;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A table made of records with named values, such as GeoJSON's features. Its columns are the names in its sample. */
final class PropertyTable implements TableSource {
    record Entry(long line, Map<String, String> values) {}

    private final Supplier<Optional<Entry>> entries;
    private final Runnable closer;
    private final Deque<Entry> ahead = new ArrayDeque<>();
    private final Header header;

    /** The supplier is empty at the end. The header is made from the names that are found. */
    PropertyTable(
            Supplier<Optional<Entry>> entries, Function<List<String>, Map<Field, int[]>> meanings, Runnable closer) {
        this.entries = entries;
        this.closer = closer;
        Set<String> names = new LinkedHashSet<>();
        long chars = 0;
        while (ahead.size() < SAMPLE_ROWS
                && chars < MOST_SAMPLE_CHARS
                && entries.get().map(ahead::add).isPresent()) {
            names.addAll(ahead.getLast().values().keySet());
            chars += ahead.getLast().values().values().stream()
                    .mapToInt(String::length)
                    .sum();
        }
        List<String> columns = names.stream().limit(MOST_COLUMNS).toList();
        header = new Header(0, ',', columns, meanings.apply(columns), null);
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public List<List<String>> sample() {
        return ahead.stream().map(entry -> row(entry).fields()).toList();
    }

    @Override
    public @Nullable Row next() {
        return ahead.isEmpty() ? entries.get().map(this::row).orElse(null) : row(ahead.remove());
    }

    private Row row(Entry entry) {
        List<String> fields = header.names().stream()
                .map(name -> entry.values().getOrDefault(name, "").strip())
                .toList();
        return new Row(entry.line(), fields, null);
    }

    @Override
    public void close() {
        closer.run();
    }
}
