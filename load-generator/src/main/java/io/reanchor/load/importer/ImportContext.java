package io.reanchor.load.importer;

import io.reanchor.model.file.TextInput;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** What the steps of one import share: how to read files, and the account of what was assumed and dropped. */
final class ImportContext implements AutoCloseable {
    private final Reading reading;
    private final Columns columns;
    private final Consumer<String> warnings;
    private final Path scratch;
    private final DroppedRows drops;
    private final Set<String> assumptions = new LinkedHashSet<>();

    ImportContext(Reading reading, TableKind main, Path scratch, Consumer<String> warnings) {
        this.reading = reading;
        this.scratch = scratch;
        Set<String> said = new HashSet<>();
        this.warnings = warning -> {
            if (said.add(warning)) {
                warnings.accept(warning);
            }
        };
        columns = new Columns(reading.columns(), main);
        drops = new DroppedRows(sorter(2));
    }

    Reading reading() {
        return reading;
    }

    Columns columns() {
        return columns;
    }

    DroppedRows drops() {
        return drops;
    }

    TextInput input(Path file) {
        return new TextInput(file, reading.encoding(), warnings);
    }

    Table table(Path file, TableKind kind) {
        return new Table(input(file), kind, columns);
    }

    /** Visits a table's rows with their origins, dropping the bad ones. Returns how many rows there were. */
    long forEachRow(Table table, LongConsumer visitor) {
        long file = drops.origin(table.file());
        return table.forEach(line -> visitor.accept(file + line), (line, bad) -> drops.add(file + line, bad));
    }

    DiskSorter sorter(int width) {
        return new DiskSorter(width, scratch, DiskSorter.RUN_RECORDS);
    }

    void warn(String warning) {
        warnings.accept(warning);
    }

    void assume(String assumption) {
        assumptions.add(assumption);
    }

    List<String> assumptions() {
        return List.copyOf(assumptions);
    }

    /** A number as a person would type it. */
    static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** A duration as its flag takes it. */
    static String plain(Duration duration) {
        return duration.toString().substring(2).toLowerCase(Locale.ROOT);
    }

    @Override
    public void close() {
        drops.close();
    }
}
