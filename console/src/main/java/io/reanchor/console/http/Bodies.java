package io.reanchor.console.http;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.http.Context;
import io.reanchor.console.ingest.Field;
import io.reanchor.console.view.Json;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Limits;
import io.reanchor.model.file.Spelling;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Reads JSON from requests, within limits, and writes it to responses. */
final class Bodies {
    private static final ObjectMapper READER = new ObjectMapper(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(Limits.NESTING)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    private Bodies() {}

    static void reply(Context ctx, Object view) {
        ctx.contentType("application/json").result(Json.text(view).getBytes(StandardCharsets.UTF_8));
    }

    static Field one(Context ctx, int mostBytes) throws IOException {
        List<JsonNode> values = all(ctx, mostBytes);
        if (values.size() > 1) {
            throw new BadInputException("The body holds " + values.size() + " JSON values, and must hold one.");
        }
        return Field.root(values.get(0));
    }

    /** The body's JSON values, of which there is at least one. */
    static List<JsonNode> all(Context ctx, int mostBytes) throws IOException {
        // A form on another site can send none of these types.
        String type = Objects.requireNonNullElse(ctx.contentType(), "").toLowerCase(Locale.ROOT);
        if (!type.matches("application/(json|jsonl|x-ndjson)\\s*(;.*)?")) {
            throw new ApiError(415, "Send the body with 'Content-Type: application/json'.");
        }
        boolean announced = ctx.req().getContentLengthLong() > mostBytes;
        byte[] bytes = announced ? new byte[0] : ctx.req().getInputStream().readNBytes(mostBytes + 1);
        if (announced || bytes.length > mostBytes) {
            throw new ApiError(413, "The body is over the limit of " + mostBytes / 1_024 + " KiB.");
        }
        List<JsonNode> values = new ArrayList<>();
        try (JsonParser parser = READER.createParser(bytes)) {
            while (parser.nextToken() != null) {
                values.add(READER.readTree(parser));
            }
        } catch (IOException | NumberFormatException e) {
            throw new BadInputException("The body is not valid JSON" + placeAndCause(e), e);
        }
        if (values.isEmpty()) {
            throw new BadInputException("The body is empty.");
        }
        return values;
    }

    private static String placeAndCause(Exception failure) {
        if (!(failure instanceof JsonProcessingException json)) {
            return ".";
        }
        JsonLocation at = json.getLocation();
        String cause = json.getOriginalMessage().replaceFirst("(?s)(:| \\(|, from| \\[).*", "");
        return (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()) + ": "
                + Spelling.printable(cause) + ".";
    }
}
