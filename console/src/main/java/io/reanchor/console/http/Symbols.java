package io.reanchor.console.http;

import io.reanchor.console.view.Json;
import io.reanchor.model.file.Spelling;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** Reads the words that stand for Avro's symbols in the API. */
final class Symbols {
    private Symbols() {}

    static <E extends Enum<E>> E named(String word, E[] symbols, Function<String, RuntimeException> refusal) {
        Map<String, E> byWord = new LinkedHashMap<>();
        Arrays.stream(symbols).forEach(symbol -> byWord.put(Json.word(symbol), symbol));
        byWord.remove("unknown");
        E found = byWord.get(word.replace('_', '-'));
        if (found == null) {
            throw refusal.apply(
                    "must be one of " + String.join(", ", byWord.keySet()) + ", not " + Spelling.quoted(word) + ".");
        }
        return found;
    }
}
