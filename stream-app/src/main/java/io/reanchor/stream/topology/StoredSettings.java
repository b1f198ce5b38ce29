package io.reanchor.stream.topology;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.reanchor.schemas.serde.UndecodableException;
import java.util.ArrayList;
import java.util.List;

/** The settings at the start of a journal, as JSON. */
final class StoredSettings {
    private static final ObjectMapper JSON = new ObjectMapper();

    private StoredSettings() {}

    static String toJson(Record settings) {
        return JSON.valueToTree(settings).toString();
    }

    static <S> S parse(String json, S defaults) {
        try {
            JsonNode merged =
                    JSON.readerForUpdating(JSON.<JsonNode>valueToTree(defaults)).readValue(json);
            return JSON.treeToValue(merged, JSON.constructType(defaults.getClass()));
        } catch (JsonProcessingException e) {
            throw new UndecodableException("its settings cannot be read", e);
        }
    }

    /** Each setting that differs, like {@code mode from approve to auto}. */
    static List<String> changes(Record before, Record after) {
        List<String> changes = new ArrayList<>();
        compare("", JSON.valueToTree(before), JSON.valueToTree(after), changes);
        return changes;
    }

    private static void compare(String name, JsonNode before, JsonNode after, List<String> changes) {
        if (after.isObject()) {
            after.properties()
                    .forEach(field -> compare(
                            (name.isEmpty() ? "" : name + ".") + field.getKey(),
                            before.path(field.getKey()),
                            field.getValue(),
                            changes));
        } else if (!before.equals(after)) {
            changes.add((name + " from " + before + " to " + after).replace("\"", ""));
        }
    }
}
