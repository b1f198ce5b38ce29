package io.reanchor.model.file;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A JSON or YAML text, from a file or a string, and the faults found in it. */
final class Document {
    private final @Nullable TextInput file;
    private final String text;
    private final Faults faults;

    private Document(@Nullable TextInput file, String text, Faults faults) {
        this.file = file;
        this.text = text;
        this.faults = faults;
    }

    static Document of(Path path) {
        return of(TextInput.of(path), new Faults(path.toString()));
    }

    static Document of(TextInput file, Faults faults) {
        return new Document(file, "", faults);
    }

    static Document of(String text, String source) {
        return new Document(null, text.startsWith("\uFEFF") ? text.substring(1) : text, new Faults(source));
    }

    Faults faults() {
        return faults;
    }

    /** What the reader makes of this document, unless it finds an error. */
    <T> T valid(Function<Document, T> reader) {
        T value = reader.apply(this);
        faults.throwIfAny();
        return value;
    }

    /**
     * The top object.
     *
     * @param streamed takers for the items of long top-level lists, by lower-case key; those lists are left empty
     */
    Node root(Map<String, Consumer<Node>> streamed) {
        // A pipe can be read only once, so it meets the limits as it is loaded.
        if (file == null || Files.isRegularFile(file.path())) {
            checkSize(streamed.keySet());
        }
        try (BufferedReader reader = open(file)) {
            Node root = isJson(reader)
                    ? JsonNodes.read(reader, faults, streamed)
                    : YamlNodes.read(reader, faults, streamed);
            if (root.kind() != Node.Kind.OBJECT) {
                throw faults.fatal(0, root.present() ? "is not a JSON or YAML object of keys and values" : "is empty");
            }
            return root;
        } catch (IOException failure) {
            throw unreadable(failure);
        }
    }

    /** Reads the text once and keeps nothing, so that a document past a limit is refused before it fills the heap. */
    private void checkSize(Set<String> streamed) {
        try (BufferedReader reader = open(file == null ? null : file.quiet())) {
            if (isJson(reader)) {
                JsonNodes.checkSize(reader, faults, streamed);
            } else {
                YamlNodes.checkSize(reader, faults);
            }
        } catch (IOException failure) {
            throw unreadable(failure);
        }
    }

    private BufferedReader open(@Nullable TextInput input) {
        return input == null ? new BufferedReader(new StringReader(text)) : input.open();
    }

    private RuntimeException unreadable(IOException failure) {
        return file == null ? new UncheckedIOException(failure) : file.unreadable(failure);
    }

    private boolean isJson(BufferedReader reader) throws IOException {
        String name = file == null ? "" : file.path().toString().toLowerCase(Locale.ROOT);
        if (name.endsWith(".yaml") || name.endsWith(".yml")) {
            return false;
        }
        int ahead = 4_096;
        reader.mark(ahead);
        int first = reader.read();
        for (int read = 1; read < ahead && Character.isWhitespace(first); read++) {
            first = reader.read();
        }
        reader.reset();
        return first == '{' || first == '[' || first == '/';
    }
}
