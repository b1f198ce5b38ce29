package io.reanchor.schemas.internal;

import io.reanchor.model.file.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Finds the registry settings that Reanchor's own client would pass over. */
public final class RegistrySettings {
    private static final String SSL = "schema.registry.ssl.";
    private static final List<String> KNOWN = List.of(
            "schema.registry.url",
            "basic.auth.user.info",
            "bearer.auth.token",
            "bearer.auth.logical.cluster",
            "bearer.auth.identity.pool.id",
            "auto.register.schemas",
            "serde.class",
            SSL + "truststore.location",
            SSL + "truststore.type",
            SSL + "truststore.password",
            SSL + "keystore.location",
            SSL + "keystore.type",
            SSL + "keystore.password",
            SSL + "key.password");

    /** Confluent's client needs these spelled out. With the values here, they say what ours does anyway. */
    private static final Map<String, List<String>> IMPLIED = Map.of(
            "basic.auth.credentials.source", List.of("USER_INFO", "URL"),
            "bearer.auth.credentials.source", List.of("STATIC_TOKEN"),
            "specific.avro.reader", List.of("TRUE"));

    private RegistrySettings() {}

    /** A sentence for each such setting. None shows a value, which may be secret. */
    public static List<String> warnings(Map<String, String> settings) {
        if (settings.containsKey("serde.class")) {
            return List.of();
        }
        List<String> warnings = new ArrayList<>();
        new TreeMap<>(settings).forEach((name, value) -> {
            String word = value.strip().toUpperCase(Locale.ROOT);
            if (name.equals("auto.register.schemas") && !word.matches("TRUE|FALSE")) {
                warnings.add(
                        "The registry setting auto.register.schemas is neither true nor false, and counts as true.");
            } else if (!KNOWN.contains(name)
                    && !IMPLIED.getOrDefault(name, List.of()).contains(word)) {
                String suggestion = Spelling.suggestion(name, KNOWN);
                warnings.add("The registry setting " + Spelling.quoted(name) + " has no effect."
                        + (suggestion.isEmpty()
                                ? " What only Confluent's client has, such as OAuth, needs serde.class."
                                : suggestion));
            }
        });
        return warnings;
    }
}
