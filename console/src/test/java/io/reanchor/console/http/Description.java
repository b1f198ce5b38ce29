package io.reanchor.console.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.reanchor.console.view.WebFiles;
import io.reanchor.model.file.SettingsFile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The OpenAPI description, for holding the server to it. */
final class Description {
    private static final JsonNode ROOT = SettingsFile.parse(WebFiles.read("openapi.yaml"), "openapi.yaml");

    private Description() {}

    record Operation(String method, String path, JsonNode node) {
        String example() {
            return path.substring(1)
                    .replace("{region}", "town")
                    .replace("{plan}", "1")
                    .replace("{session}", "s1");
        }
    }

    static List<Operation> operations() {
        return ROOT.get("paths")
                .propertyStream()
                .flatMap(path -> Stream.of("get", "post")
                        .filter(path.getValue()::has)
                        .map(method -> new Operation(
                                method, path.getKey(), path.getValue().get(method))))
                .toList();
    }

    /** Where a value has a field, a type or a word that its schema lacks, or lacks a required field. */
    static List<String> departures(JsonNode value, JsonNode schemaOrReference, String place) {
        JsonNode schema = schemaOrReference.has("$ref")
                ? ROOT.at(schemaOrReference.get("$ref").asText().substring(1))
                : schemaOrReference;
        boolean fits = switch (schema.path("type").asText()) {
            case "object" ->
                value.isObject() && schema.path("required").valueStream().allMatch(name -> value.has(name.asText()));
            case "array" -> value.isArray();
            case "integer" -> value.isIntegralNumber();
            case "number" -> value.isNumber();
            case "boolean" -> value.isBoolean();
            case "string" ->
                value.isTextual()
                        && (!schema.has("enum")
                                || schema.get("enum").valueStream().anyMatch(value::equals));
            default -> false;
        };
        List<String> found = new ArrayList<>(fits ? List.of() : List.of(place));
        value.properties()
                .forEach(field -> found.addAll(departures(
                        field.getValue(),
                        schema.has("properties")
                                ? schema.get("properties").path(field.getKey())
                                : schema.path("additionalProperties"),
                        place + "/" + field.getKey())));
        if (value.isArray()) {
            value.forEach(item -> found.addAll(departures(item, schema.path("items"), place + "/*")));
        }
        return found;
    }
}
