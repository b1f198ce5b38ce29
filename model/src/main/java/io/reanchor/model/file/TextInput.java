package io.reanchor.model.file;

import io.reanchor.model.BadInputException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * A user's file as characters. Gzip, a byte-order mark, UTF-16 and UTF-32 are told by content. Bytes that cannot be
 * decoded become U+FFFD, which no id may hold.
 *
 * @param encoding the code page to use if the file is not Unicode; null for Windows-1252, with a warning
 * @param warnings hears of each guess that had to be made
 */
public record TextInput(Path path, @Nullable Charset encoding, Consumer<String> warnings) {
    private static final int BUFFER = 1 << 16;
    private static final int HEAD = 256;

    /** A file whose warnings go to standard error. */
    public static TextInput of(Path path) {
        return new TextInput(path, null, warning -> System.err.println("reanchor: warning: " + warning));
    }

    /** The same file, for a further pass that should not repeat the warnings. */
    public TextInput quiet() {
        return new TextInput(path, encoding, warning -> {});
    }

    public void warn(String warning) {
        warnings.accept(path + ": " + warning);
    }

    /** The text, without its byte-order mark. Give what its methods throw to {@link #unreadable}. */
    public BufferedReader open() {
        if (Files.isDirectory(path)) {
            throw new BadInputException(path + ": is a folder, where a file is needed");
        }
        try {
            InputStream bytes = Files.newInputStream(path);
            try {
                BufferedReader text = new BufferedReader(decoded(unzipped(bytes)), BUFFER);
                do {
                    text.mark(1);
                } while (text.read() == '\uFEFF');
                text.reset();
                return text;
            } catch (IOException | RuntimeException failure) {
                bytes.close();
                throw failure;
            }
        } catch (IOException failure) {
            throw unreadable(failure);
        }
    }

    public BadInputException unreadable(IOException failure) {
        String cause;
        if (failure instanceof NoSuchFileException) {
            cause = "no such file";
        } else if (failure instanceof AccessDeniedException) {
            cause = "permission denied";
        } else if (failure instanceof EOFException || failure instanceof ZipException) {
            cause = "the gzip data is cut short or damaged. Copy or compress the file again";
        } else {
            cause = "cannot be read: " + failure.getMessage();
        }
        return new BadInputException(path + ": " + cause, failure);
    }

    private static InputStream unzipped(InputStream file) throws IOException {
        InputStream bytes = new BufferedInputStream(new Unseekable(file), BUFFER);
        return head(bytes).startsWith("\u001f\u008b")
                ? new BufferedInputStream(new GZIPInputStream(bytes, BUFFER), BUFFER)
                : bytes;
    }

    private Reader decoded(InputStream bytes) throws IOException {
        String head = head(bytes);
        refuseOtherFormats(head);
        Charset wide = wideEncoding(head);
        if (wide != null) {
            return new InputStreamReader(bytes, wide);
        }
        if (head.indexOf(0) >= 0) {
            throw new BadInputException(path + ": is binary data, where text is needed");
        }
        return new InputStreamReader(bytes, new Utf8OrCodePage(this));
    }

    private void refuseOtherFormats(String head) {
        if (head.startsWith("PK\u0003\u0004") || head.startsWith("\u00d0\u00cf\u0011\u00e0")) {
            throw new BadInputException(
                    path + ": is a zip archive or a spreadsheet workbook. Unpack it, or save the sheet as CSV.");
        }
        if (head.startsWith("1AY&SY", 4) || head.startsWith("\u00fd7zXZ") || head.startsWith("(\u00b5/\u00fd")) {
            throw new BadInputException(path + ": is compressed, but not with gzip. Unpack it first.");
        }
    }

    /** UTF-32 by its mark; UTF-16 by its mark, or by the zero byte beside each Latin letter. */
    private static @Nullable Charset wideEncoding(String head) {
        if (head.startsWith("\u00ff\u00fe\0\0") || head.startsWith("\0\0\u00fe\u00ff")) {
            return Charset.forName("UTF-32");
        }
        if (head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff")) {
            return StandardCharsets.UTF_16;
        }
        int[] zeros = new int[2];
        for (int i = 0; i < head.length(); i++) {
            zeros[i % 2] += head.charAt(i) == 0 ? 1 : 0;
        }
        if (Math.abs(zeros[0] - zeros[1]) <= head.length() / 4) {
            return null;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    /** The first bytes, one character each. */
    private static String head(InputStream bytes) throws IOException {
        bytes.mark(HEAD);
        String head = new String(bytes.readNBytes(HEAD), StandardCharsets.ISO_8859_1);
        bytes.reset();
        return head;
    }

    /** A file's stream answers {@code available} by seeking, which fails on a pipe. */
    private static final class Unseekable extends FilterInputStream {
        Unseekable(InputStream file) {
            super(file);
        }

        @Override
        public int available() {
            try {
                return super.available();
            } catch (IOException pipe) {
                return 0;
            }
        }
    }
}
