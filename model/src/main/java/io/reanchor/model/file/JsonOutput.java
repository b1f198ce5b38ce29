package io.reanchor.model.file;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes JSON with one item of a list on each line, so that files can be read, searched and compared by line. */
final class JsonOutput {
    private static final int CHUNK = 1 << 15;

    private final StringBuilder text = new StringBuilder();
    private final @Nullable Writer file;
    private final boolean oneLine;
    private int depth;
    private int lists;
    private boolean first = true;

    private JsonOutput(@Nullable Writer file, boolean oneLine) {
        this.file = file;
        this.oneLine = oneLine;
    }

    static String line(Consumer<JsonOutput> fields) {
        return new JsonOutput(null, true).object(fields).text.toString();
    }

    static String document(Consumer<JsonOutput> fields) {
        return new JsonOutput(null, false).object(fields).text.append('\n').toString();
    }

    static void write(Path path, Consumer<JsonOutput> fields) {
        OutputFile.write(
                path,
                file -> file.append(new JsonOutput(file, false).object(fields).text)
                        .append('\n'));
    }

    /** The shortest form that reads back as the same number, with no exponent in the usual range. */
    static String decimal(double value) {
        if (value == Math.rint(value) && Math.abs(value) < 1e15) {
            return Long.toString((long) value);
        }
        String plain = Double.toString(value);
        return plain.contains("E-") && Math.abs(value) >= 1e-9
                ? new BigDecimal(plain).stripTrailingZeros().toPlainString()
                : plain;
    }

    /** Writes nothing for null. */
    void field(String key, @Nullable String value) {
        if (value != null) {
            key(key).string(value);
        }
    }

    void field(String key, double value) {
        key(key).text.append(Double.isFinite(value) ? decimal(value) : "null");
    }

    void field(String key, boolean value) {
        key(key).text.append(value);
    }

    /** Writes nothing for the default of 1. */
    void cost(String key, double value) {
        if (value != 1) {
            field(key, value);
        }
    }

    /** Writes nothing for an empty list. */
    void stringsIfAny(String key, List<String> values) {
        if (!values.isEmpty()) {
            key(key).strings(values);
        }
    }

    void strings(List<String> values) {
        lists++;
        list(values, this::string);
        lists--;
    }

    void nothing() {
        text.append("null");
    }

    <T> void objects(String key, List<T> items, BiConsumer<T, JsonOutput> fields) {
        key(key).list(items, item -> object(out -> fields.accept(item, out)));
    }

    <T> void list(List<T> items, Consumer<T> item) {
        boolean broken = breaksLines();
        open('[');
        lists++;
        for (T each : items) {
            separate(broken);
            item.accept(each);
            drain();
        }
        lists--;
        close(']', broken);
    }

    JsonOutput object(Consumer<JsonOutput> fields) {
        open('{');
        fields.accept(this);
        close('}', breaksLines());
        return this;
    }

    /** An object on one line. */
    void inline(String key, Consumer<JsonOutput> fields) {
        key(key);
        lists++;
        object(fields);
        lists--;
    }

    JsonOutput key(String key) {
        separate(breaksLines());
        string(key);
        text.append(": ");
        return this;
    }

    private void string(String value) {
        text.append('"');
        JsonStringEncoder.getInstance().quoteAsString(value, text);
        text.append('"');
    }

    private boolean breaksLines() {
        return !oneLine && lists == 0;
    }

    private void open(char bracket) {
        text.append(bracket);
        depth++;
        first = true;
    }

    private void close(char bracket, boolean broken) {
        depth--;
        if (broken && !first) {
            text.append('\n').append(" ".repeat(depth));
        }
        text.append(bracket);
        first = false;
    }

    private void separate(boolean broken) {
        if (!first) {
            text.append(broken ? "," : ", ");
        }
        if (broken) {
            text.append('\n').append(" ".repeat(depth));
        }
        first = false;
    }

    private void drain() {
        if (file != null && text.length() > CHUNK) {
            try {
                file.append(text);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
            text.setLength(0);
        }
    }
}
