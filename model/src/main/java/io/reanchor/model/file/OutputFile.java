package io.reanchor.model.file;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.zip.GZIPOutputStream;

/** Writes a UTF-8 file whole or not at all: a failure leaves what was there. A name that ends in .gz is gzipped. */
public final class OutputFile {
    private static final int BUFFER = 1 << 16;

    /** Writes a file's text. */
    @FunctionalInterface
    public interface Content {
        void writeTo(Writer out) throws IOException;
    }

    private OutputFile() {}

    /** Makes the file's folder too. */
    public static void write(Path path, Content content) {
        Path partial = path.resolveSibling(
                "." + path.getFileName() + "." + ProcessHandle.current().pid() + ".part");
        try {
            Path folder = path.toAbsolutePath().getParent();
            if (folder != null && !Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            try {
                try (OutputStream file = Files.newOutputStream(partial);
                        Writer out = new BufferedWriter(
                                new OutputStreamWriter(
                                        path.toString().endsWith(".gz") ? new GZIPOutputStream(file, BUFFER) : file,
                                        StandardCharsets.UTF_8),
                                BUFFER)) {
                    content.writeTo(out);
                }
                Files.move(partial, path, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(partial);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot write " + path, failure);
        }
    }
}
