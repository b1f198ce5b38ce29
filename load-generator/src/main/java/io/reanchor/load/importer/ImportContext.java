package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.TextInput;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** What the steps of one import share: how to read files, and the account of what was assumed and dropped. */
final class ImportContext implements AutoCloseable {
    private final Reading reading;
    private final Columns columns;
    private final Consumer<String> listener;
    private final Period period;
    private final Path scratch;
    private final DroppedRows drops;
    private final Set<String> assumptions = new LinkedHashSet<>();
    private final Map<String, String> warningsByTopic = new LinkedHashMap<>();

    ImportContext(Reading reading, TableKind main, Path scratch, Consumer<String> warnings) {
        this.reading = reading;
        this.scratch = scratch;
        listener = warnings;
        period = new Period(reading);
        columns = new Columns(reading.columns(), main);
        drops = new DroppedRows(sorter(2));
    }

    Reading reading() {
        return reading;
    }

    Columns columns() {
        return columns;
    }

    Period period() {
        return period;
    }

    DroppedRows drops() {
        return drops;
    }

    InputFile file(Path file) {
        return InputFile.of(input(file));
    }

    TextInput input(Path file) {
        return new TextInput(file, reading.encoding(), this::warn);
    }

    Table table(Path file, TableKind kind) {
        return new Table(file(file), kind, this);
    }

    /** Visits a table's rows with their origins, dropping the bad ones. Returns how many rows there were. */
    long forEachRow(Table table, LongConsumer visitor) {
        long file = drops.origin(table.file());
        return table.forEach(line -> visitor.accept(file + line), (line, bad) -> drops.add(file + line, bad));
    }

    /** Visits the rows of a list of sites or links. A bad one stops the import, since the network would change. */
    void forEveryRow(Table table, Runnable visitor) {
        long file = drops.origin(table.file());
        table.forEach(line -> visitor.run(), (line, bad) -> {
            if (!bad.harmless) {
                throw new BadInputException(table.file() + ", line " + line + ": has " + bad.reason
                        + (bad.value.isBlank() ? "" : ": " + Spelling.quoted(bad.value))
                        + ". Leaving it out would change the network, so mend it or remove it.");
            }
            drops.add(file + line, bad);
        });
    }

    /** The folder for temporary files. */
    Path scratch() {
        return scratch;
    }

    DiskSorter sorter(int width) {
        return new DiskSorter(width, scratch, DiskSorter.RUN_RECORDS);
    }

    void warn(String warning) {
        warnOnce(warning, () -> warning);
    }

    /** For a warning that every row or file might bring. */
    void warnOnce(String topic, Supplier<String> warning) {
        if (!warningsByTopic.containsKey(topic)) {
            warningsByTopic.put(topic, warning.get());
            listener.accept(warningsByTopic.get(topic));
        }
    }

    List<String> warnings() {
        return List.copyOf(warningsByTopic.values());
    }

    /** The text must name each flag that shaped the matter: {@link UnusedFlags} relies on that. */
    void assume(String assumption) {
        assumptions.add(assumption);
    }

    /** A time as the user would give it, in --zone if there is one. */
    String plain(Instant time) {
        return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                time.atZone(Objects.requireNonNullElse(reading.zone(), ZoneOffset.UTC)));
    }

    List<String> assumptions() {
        return List.copyOf(assumptions);
    }

    static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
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
