package io.reanchor.model.file;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Parses JSON into nodes. Comments and trailing commas, which people add by hand, are allowed. */
final class JsonNodes {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS, JsonReadFeature.ALLOW_TRAILING_COMMA)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Limits.NESTING)
                    .maxStringLength(Limits.LINE_CHARS)
                    .maxDocumentLength(Limits.JSON_CHARS)
                    .build())
            .build();

    private final JsonParser parser;
    private final Faults faults;
    private final Map<String, Consumer<Node>> streamed;
    /** False while the document is only being measured. */
    private final boolean keep;

    private int held;

    private JsonNodes(JsonParser parser, Faults faults, Map<String, Consumer<Node>> streamed, boolean keep) {
        this.keep = keep;
        this.parser = parser;
        this.faults = faults;
        this.streamed = streamed;
    }

    static Node read(Reader text, Faults faults, Map<String, Consumer<Node>> streamed) throws IOException {
        return new JsonNodes(JSON.createParser(text), faults, streamed, true).root();
    }

    /** Refuses a document that is past a limit, and holds none of it. */
    static void checkSize(Reader text, Faults faults, Set<String> streamed) throws IOException {
        Map<String, Consumer<Node>> ignored = new HashMap<>();
        streamed.forEach(key -> ignored.put(key, item -> {}));
        new JsonNodes(JSON.createParser(text), faults, ignored, false).root();
    }

    static Node read(String text, Faults faults) {
        try {
            return new JsonNodes(JSON.createParser(text), faults, Map.of(), true).root();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    private Node root() throws IOException {
        try (parser) {
            if (parser.nextToken() == null) {
                throw faults.fatal(0, "is empty");
            }
            Node root = value(null, "", -1, 0);
            if (parser.nextToken() != null) {
                throw faults.fatal(line(), "more text follows the end of the first JSON value");
            }
            return root;
        } catch (JsonProcessingException failure) {
            JsonLocation place = Objects.requireNonNullElse(failure.getLocation(), parser.currentLocation());
            throw faults.fatal(place.getLineNr(), cause(failure, place));
        }
    }

    private static String cause(JsonProcessingException failure, JsonLocation place) {
        String message = String.valueOf(failure.getOriginalMessage());
        if (failure instanceof StreamConstraintsException) {
            return "is past a limit: " + message.replaceAll(", from `.*`", "");
        }
        if (failure instanceof JsonEOFException || message.startsWith("Unexpected end-of-input")) {
            return "the JSON is cut short: a bracket or a quote is never closed";
        }
        // The parser's advice on its own features and sources means nothing to the file's author.
        String reason = message.replaceAll("(?s)(: enable `| \\(for \\w+ starting at| \\(consider enabling).*", "");
        return "not valid JSON at column " + place.getColumnNr() + ": " + Spelling.printable(reason);
    }

    private Node value(@Nullable Node parent, String key, int index, int depth) throws IOException {
        if (++held > Limits.VALUES) {
            throw faults.fatal(line(), "holds more than the limit of " + Limits.VALUES + " values");
        }
        JsonToken token = parser.currentToken();
        Node.Kind kind = switch (token) {
            case START_OBJECT -> Node.Kind.OBJECT;
            case START_ARRAY -> Node.Kind.LIST;
            case VALUE_STRING -> Node.Kind.TEXT;
            case VALUE_NULL -> Node.Kind.ABSENT;
            default -> Node.Kind.BARE;
        };
        String text = keep && (kind == Node.Kind.TEXT || kind == Node.Kind.BARE) ? parser.getText() : "";
        Node node = new Node(faults, parent, key, index, line(), kind, text);
        if (kind == Node.Kind.OBJECT) {
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                parser.nextToken();
                add(node, value(node, name, -1, depth + 1));
            }
        } else if (kind == Node.Kind.LIST) {
            items(node, depth == 1 ? streamed.get(Spelling.plain(key)) : null, depth);
        }
        return node;
    }

    private void items(Node list, @Nullable Consumer<Node> taker, int depth) throws IOException {
        int heldBefore = held;
        int most = taker != null ? Limits.SESSIONS : Limits.itemsOf(list.key(), depth);
        for (int index = 0; parser.nextToken() != JsonToken.END_ARRAY; index++) {
            if (index == most) {
                throw faults.fatal(line(), Limits.tooManyItems(list.key(), most));
            }
            Node item = value(list, "", index, depth + 1);
            if (taker == null) {
                add(list, item);
            } else {
                taker.accept(item);
                held = heldBefore;
            }
        }
    }

    private void add(Node parent, Node child) {
        if (keep) {
            parent.add(child);
        }
    }

    private int line() {
        return parser.currentTokenLocation().getLineNr();
    }
}
