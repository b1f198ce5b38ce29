package io.reanchor.console.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.reanchor.console.view.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Many records of one shape, a column for each field, so that a long run does not repeat field names and sentences.
 * {@code rowsOf} in {@code report-shell.js} turns them back.
 *
 * @param texts a column's distinct texts; its values are then places in this list
 */
record ColumnTable(int rows, SortedMap<String, @Nullable Object[]> values, SortedMap<String, List<String>> texts) {

    static ColumnTable of(List<?> records) {
        SortedMap<String, @Nullable Object[]> values = new TreeMap<>();
        Map<String, Map<String, Integer>> places = new TreeMap<>();
        for (int row = 0; row < records.size(); row++) {
            for (Map.Entry<String, JsonNode> field : Json.tree(records.get(row)).properties()) {
                Object value = field.getValue();
                if (field.getValue().isTextual()) {
                    Map<String, Integer> known = places.computeIfAbsent(field.getKey(), name -> new LinkedHashMap<>());
                    value = known.computeIfAbsent(field.getValue().asText(), text -> known.size());
                }
                values.computeIfAbsent(field.getKey(), name -> new Object[records.size()])[row] = value;
            }
        }
        SortedMap<String, List<String>> texts = new TreeMap<>();
        places.forEach((name, known) -> texts.put(name, List.copyOf(known.keySet())));
        return new ColumnTable(records.size(), values, texts);
    }
}
