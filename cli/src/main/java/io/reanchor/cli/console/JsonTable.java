package io.reanchor.cli.console;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays out a list from the API in aligned columns. */
final class JsonTable {
    private final Map<String, Function<JsonNode, String>> columns = new LinkedHashMap<>();

    JsonTable column(String title, String field) {
        return column(title, row -> row.path(field).asText("-"));
    }

    JsonTable column(String title, Function<JsonNode, String> cell) {
        columns.put(title, cell);
        return this;
    }

    List<String> lines(JsonNode rows) {
        String[] lines = new String[rows.size() + 1];
        Arrays.fill(lines, "");
        columns.forEach((title, cell) -> {
            List<String> cells = Stream.concat(
                            Stream.of(title), rows.valueStream().map(cell))
                    .toList();
            int width = cells.stream().mapToInt(String::length).max().orElseThrow() + 2;
            Arrays.setAll(
                    lines,
                    i -> lines[i]
                            + cells.get(i)
                            + " ".repeat(width - cells.get(i).length()));
        });
        return Arrays.stream(lines).map(String::stripTrailing).toList();
    }

    static String joined(JsonNode list) {
        return list.valueStream().map(JsonNode::asText).collect(Collectors.joining(" "));
    }
}
