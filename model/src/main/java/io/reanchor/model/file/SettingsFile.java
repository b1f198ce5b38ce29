package io.reanchor.model.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;

/** Any JSON or YAML object as a tree. A value such as {@code 007} or {@code no} stays the text that was written. */
public final class SettingsFile {
    private static final JsonNodeFactory TREE = JsonNodeFactory.instance;
    private static final Pattern WHOLE = Pattern.compile("0|-?[1-9]\\d{0,17}");
    private static final Pattern DECIMAL = Pattern.compile("-?(0|[1-9]\\d{0,30})(\\.\\d{1,30})?([eE][-+]?\\d{1,2})?");

    private SettingsFile() {}

    public static JsonNode read(Path path) {
        return Document.of(path).valid(document -> tree(document.root(Map.of())));
    }

    /** The source is what messages call the text. */
    public static JsonNode parse(String text, String source) {
        return Document.of(text, source).valid(document -> tree(document.root(Map.of())));
    }

    private static JsonNode tree(Node node) {
        return switch (node.kind()) {
            case OBJECT -> {
                ObjectNode object = TREE.objectNode();
                for (Node entry : node.entries()) {
                    if (object.replace(entry.key(), tree(entry)) != null) {
                        entry.error("is given twice");
                    }
                }
                yield object;
            }
            case LIST -> {
                ArrayNode list = TREE.arrayNode();
                node.items().forEach(item -> list.add(tree(item)));
                yield list;
            }
            case TEXT -> TREE.textNode(node.text());
            case BARE -> bare(node.text());
            case ABSENT -> TREE.nullNode();
        };
    }

    private static JsonNode bare(String text) {
        if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            return TREE.booleanNode(Boolean.parseBoolean(text));
        }
        if (WHOLE.matcher(text).matches()) {
            return TREE.numberNode(Long.parseLong(text));
        }
        return DECIMAL.matcher(text).matches() ? TREE.numberNode(new BigDecimal(text)) : TREE.textNode(text);
    }
}
