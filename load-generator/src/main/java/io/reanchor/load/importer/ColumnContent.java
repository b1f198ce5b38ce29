package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Tells a column by its values where its name says nothing. It takes a column only if no other would do, and says so.
 */
final class ColumnContent {
    private static final Pattern TIME_OF_DAY = Pattern.compile("(?i)\\d\\d?:\\d\\d(:\\d\\d([.,]\\d+)?)?( ?[AP]M)?");
    private static final Pattern LAT_THEN_LON = Pattern.compile(".*lat.*(lon|lng).*");
    private static final Pattern LON_THEN_LAT = Pattern.compile(".*(lon|lng).*lat.*");

    private final List<List<String>> sample;
    private final TableKind kind;
    private final String flag;
    private final List<String> assumptions = new ArrayList<>();
    private final List<String> doubts = new ArrayList<>();
    private Header header;

    ColumnContent(Header named, List<List<String>> sample, TableKind kind) {
        this.sample = sample;
        this.kind = kind;
        header = named;
        flag = "--columns " + (kind == TableKind.TRACE ? "" : kind.key() + ".");
        if (kind != TableKind.LINKS && !TableKind.isPlaced(header.columns().keySet())) {
            findPosition();
        }
        if (kind == TableKind.TRACE) {
            findTime();
            // With no header, as the Roma taxis have it, a first column that is all that is left is the device.
            IntStream left = header.spareColumns()
                    .filter(column -> values(column).findAny().isPresent());
            if (!header.hasNames()
                    && !header.has(Field.DEVICE)
                    && left.boxed().toList().equals(List.of(0))
                    && Field.WHOLE_POSITIONS.stream().anyMatch(header::has)) {
                header = header.with(Field.DEVICE, 0);
            }
        }
    }

    /** What was told by content, each with the flag that changes it. */
    List<String> assumptions() {
        return assumptions;
    }

    /** The header with every meaning that the table needs. */
    Header completeHeader(Path file) {
        if (kind.isSatisfiedBy(header.columns().keySet())) {
            return header;
        }
        if (header.names().size() < 2) {
            throw new BadInputException(file + ": is no table, nor another format that 'reanchor import --help' lists."
                    + (header.names().isEmpty() ? "" : " It starts with " + header.listed() + "."));
        }
        if (sample.isEmpty()) {
            throw new BadInputException(file + ": has no rows under " + header.listed());
        }
        boolean named = header.hasNames();
        List<TableKind.Need> missing = kind.missingFrom(header.columns().keySet());
        String prefix = kind == TableKind.TRACE ? "" : kind.key() + ".";
        String example = missing.stream()
                .flatMap(need -> need.fields().stream())
                .map(field -> prefix + field.key() + (named ? "=NAME" : "=NUMBER"))
                .collect(Collectors.joining(","));
        throw new BadInputException(file + ": found "
                + (header.columns().isEmpty()
                        ? ""
                        : header.described(header.columns().keySet()) + ", but ")
                + "no column for "
                + missing.stream().map(TableKind.Need::words).collect(Collectors.joining(", or for "))
                + (named
                        ? ". It has " + header.listed()
                        : ". It has no header, and starts with " + Header.listed(sample.get(0)))
                + ". " + String.join("", doubts) + "Give --columns " + example
                + (kind == TableKind.TRACE && !named && !header.has(Field.DEVICE) ? ",device=NUMBER." : "."));
    }

    private void findTime() {
        if (header.has(Field.START)) {
            return;
        }
        if (!header.has(Field.TIME) && !header.has(Field.DATE)) {
            take(Field.TIME, "times", Dates::isDateTime);
        }
        // The day and the time of day may have a column each.
        Predicate<String> isDay = text -> Dates.isDateTime(text + " 00:00");
        if (!header.has(Field.TIME)
                && header.spareColumns().noneMatch(column -> holds(column, Dates::isDateTime))
                && (!header.has(Field.DATE) || holds(Field.DATE, isDay))) {
            take(Field.TIME, "times of day", TIME_OF_DAY.asMatchPredicate());
        }
        if (!header.has(Field.DATE) && holds(Field.TIME, TIME_OF_DAY.asMatchPredicate())) {
            take(Field.DATE, "dates", isDay);
        }
    }

    private void take(Field field, String content, Predicate<String> test) {
        int column = onlyColumn(content, test);
        if (column >= 0) {
            header = header.with(field, column);
            assumptions.add("Only " + Spelling.quoted(header.name(field)) + " holds " + content + ", so it is the "
                    + field.key() + " (" + flag + field.key() + "=NAME).");
        }
    }

    private void findPosition() {
        int column = onlyColumn("positions", PositionText::isPosition);
        if (column < 0) {
            if (!doubts.isEmpty()) {
                doubts.add("Name one with " + flag + "latlon=NAME or " + flag + "lonlat=NAME. ");
            }
            return;
        }
        List<String> values = values(column).filter(PositionText::isPosition).toList();
        String name = Spelling.plain(header.names().get(column));
        Field order = LAT_THEN_LON.matcher(name).matches()
                ? Field.LAT_LON
                : LON_THEN_LAT.matcher(name).matches() ? Field.LON_LAT : PositionText.likeliestOrder(values);
        header = header.with(order, column);
        String words = switch (order) {
            case LAT_LON -> "latitude, then longitude";
            case LON_LAT -> "longitude, then latitude";
            default -> "x, then y, in metres";
        };
        assumptions.add("The positions in " + Spelling.quoted(header.name(order)) + " are read as " + words + " ("
                + flag
                + (order == Field.LON_LAT ? Field.LAT_LON : Field.LON_LAT).key() + "=" + header.flagValue(column)
                + (order == Field.X_Y ? " for degrees)." : " for the other order)."));
    }

    /** The one column with no meaning yet whose values mostly pass the test, or -1. */
    private int onlyColumn(String content, Predicate<String> test) {
        int[] found =
                header.spareColumns().filter(column -> holds(column, test)).toArray();
        if (found.length > 1) {
            doubts.add("Several hold " + content + ": "
                    + Header.listed(
                            IntStream.of(found).mapToObj(header.names()::get).toList()) + ". ");
        }
        return found.length == 1 ? found[0] : -1;
    }

    private boolean holds(Field field, Predicate<String> test) {
        int[] columns = header.columns().get(field);
        return columns != null && columns.length == 1 && holds(columns[0], test);
    }

    private boolean holds(int column, Predicate<String> test) {
        return values(column).filter(test).count() * 2 > values(column).count();
    }

    private Stream<String> values(int column) {
        return sample.stream()
                .map(fields -> column < fields.size() ? fields.get(column) : "")
                .filter(text -> !text.isEmpty());
    }
}
