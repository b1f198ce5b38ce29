package io.reanchor.load.importer;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Limits;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.TextInput;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * GeoJSON features as a table: a column for each property, and one for the geometry. They may stand in a
 * FeatureCollection or one after another, and are streamed.
 */
final class GeoJsonTable {
    private static final String GEOMETRY = "geometry";
    private static final Pattern FEATURE = Pattern.compile("(?i)\"(Feature|FeatureCollection|features)\"");
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_JAVA_COMMENTS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(Limits.NESTING)
                    .maxStringLength(Limits.LINE_CHARS)
                    .build())
            .build();

    private final TextInput input;
    private final JsonParser json;
    private long featureChars;

    private GeoJsonTable(TextInput input) throws IOException {
        this.input = input;
        json = JSON.createParser(input.open());
    }

    static boolean matches(InputFile file) {
        return file.isJson() && FEATURE.matcher(file.head()).find();
    }

    static TableSource open(TextInput input, TableKind kind, Columns meanings) {
        try {
            GeoJsonTable features = new GeoJsonTable(input);
            return new PropertyTable(features::next, names -> withoutPlaces(names, kind, meanings), features::close);
        } catch (IOException failure) {
            throw input.unreadable(failure);
        }
    }

    /** The geometry says where a feature is, unless the user has chosen properties for that. */
    private static Map<Field, int[]> withoutPlaces(List<String> names, TableKind kind, Columns meanings) {
        Map<Field, int[]> found = meanings.of(kind, names);
        found.keySet().removeAll(List.of(Field.LAT, Field.LON, Field.X, Field.Y));
        found.putAll(meanings.chosen(kind, names));
        return found;
    }

    private Optional<PropertyTable.Entry> next() {
        try {
            return nextFeature();
        } catch (JsonProcessingException failure) {
            String cause = String.valueOf(failure.getOriginalMessage())
                    .replaceFirst("(?s)(, from `| \\(for | \\(start marker|: enable).*", "");
            throw refusal("not valid JSON, cut short, or past a limit: " + Spelling.printable(cause));
        } catch (IOException failure) {
            throw input.unreadable(failure);
        }
    }

    private Optional<PropertyTable.Entry> nextFeature() throws IOException {
        Map<String, String> values = new LinkedHashMap<>();
        long line = 0;
        for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
            if (token == JsonToken.START_OBJECT) {
                values.clear();
                featureChars = 0;
                line = json.currentTokenLocation().getLineNr();
            } else if (token == JsonToken.END_OBJECT && line > 0 && values.containsKey(GEOMETRY)) {
                return Optional.of(new PropertyTable.Entry(line, values));
            } else if (token == JsonToken.FIELD_NAME) {
                readMember(values);
            }
        }
        return Optional.empty();
    }

    private void readMember(Map<String, String> values) throws IOException {
        String name = json.currentName().toLowerCase(Locale.ROOT);
        JsonToken value = json.nextToken();
        if (name.equals("properties") && value == JsonToken.START_OBJECT) {
            values.putIfAbsent(GEOMETRY, "");
            for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
                json.nextToken();
                count(key);
                String text = scalar();
                values.put(key.equals(GEOMETRY) ? "geometry property" : key, text);
            }
        } else if (name.equals(GEOMETRY)) {
            values.put(GEOMETRY, value == JsonToken.START_OBJECT ? geometry() : scalar());
        } else if (name.equals("id")) {
            values.putIfAbsent("id", scalar());
        } else if (!name.equals("features")) {
            json.skipChildren();
        }
    }

    /** The coordinates of a point or a line, as JSON writes them; of any other geometry, just its type. */
    private String geometry() throws IOException {
        String type = "";
        StringBuilder coordinates = new StringBuilder();
        for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
            json.nextToken();
            if (key.equalsIgnoreCase("coordinates")) {
                appendValue(coordinates);
            } else if (key.equalsIgnoreCase("type")) {
                type = scalar();
            } else {
                json.skipChildren();
            }
        }
        return type.equalsIgnoreCase("Point") || type.equalsIgnoreCase("LineString") ? coordinates.toString() : type;
    }

    private void appendValue(StringBuilder text) throws IOException {
        if (json.currentToken() != JsonToken.START_ARRAY) {
            text.append(scalar().replace(',', '.'));
            return;
        }
        text.append(count("["));
        for (String separator = ""; json.nextToken() != JsonToken.END_ARRAY; separator = ",") {
            appendValue(text.append(separator));
        }
        text.append(']');
    }

    /** Empty for null, a list or an object. */
    private String scalar() throws IOException {
        boolean plain = json.currentToken().isScalarValue() && json.currentToken() != JsonToken.VALUE_NULL;
        json.skipChildren();
        return count(plain ? json.getText() : "");
    }

    private String count(String text) {
        // Each value costs some memory, however short it is.
        featureChars += Math.max(text.length(), 16);
        if (featureChars > Limits.LINE_CHARS) {
            throw refusal("a feature is past the limit of " + Limits.LINE_CHARS + " characters");
        }
        return text;
    }

    private BadInputException refusal(String fault) {
        close();
        return new BadInputException(
                input.path() + ", line " + json.currentLocation().getLineNr() + ": " + fault);
    }

    private void close() {
        try {
            json.close();
        } catch (IOException failure) {
            throw input.unreadable(failure);
        }
    }
}
