package io.reanchor.model.internal;

import java.util.HashMap;
import java.util.Map;

/** Keeps one copy of equal values: a million sessions have a few hundred cells and a few dozen demands. */
public final class Interner<T> {
    private final Map<T, T> values = new HashMap<>();

    /** The first value seen that equals this one. */
    public T shared(T value) {
        T earlier = values.putIfAbsent(value, value);
        return earlier == null ? value : earlier;
    }
}
