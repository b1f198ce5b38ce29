package io.reanchor.model.file;

import java.util.HashMap;
import java.util.Map;

/** Keeps one copy of equal values: a million sessions have a few hundred cells and a few dozen demands. */
final class Pool<T> {
    private final Map<T, T> values = new HashMap<>();

    T shared(T value) {
        T earlier = values.putIfAbsent(value, value);
        return earlier == null ? value : earlier;
    }
}
