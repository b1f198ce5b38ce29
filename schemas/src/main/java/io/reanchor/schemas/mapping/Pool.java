package io.reanchor.schemas.mapping;

import java.util.HashMap;
import java.util.Map;

/** Makes equal values one object, so that a million sessions do not hold a million copies of a cell's name. */
final class Pool<T> {
    private final Map<T, T> values = new HashMap<>();

    T shared(T value) {
        T known = values.putIfAbsent(value, value);
        return known == null ? value : known;
    }
}
