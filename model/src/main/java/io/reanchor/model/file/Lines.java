package io.reanchor.model.file;

import io.reanchor.model.BadInputException;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** A file's lines, ended by LF, CRLF or CR. A line past {@link Limits#LINE_CHARS} is cut, and never held whole. */
public final class Lines implements AutoCloseable {
    /** Past this a line is no damaged record: the file is of another kind. */
    private static final long HOPELESS_CHARS = 64L * Limits.LINE_CHARS;

    private final TextInput input;
    private final Reader text;
    private final char[] buffer = new char[1 << 16];
    private int position;
    private int end;
    private boolean afterCarriageReturn;
    private long number;
    private long length;

    public Lines(TextInput input) {
        this.input = input;
        text = input.open();
    }

    /** The next line, or null at the end. */
    public @Nullable String next() {
        if (afterCarriageReturn && fill() && buffer[position] == '\n') {
            position++;
        }
        afterCarriageReturn = false;
        if (!fill()) {
            return null;
        }
        number++;
        length = 0;
        String line = "";
        do {
            int start = position;
            while (position < end && buffer[position] != '\n' && buffer[position] != '\r') {
                position++;
            }
            line = line.concat(
                    new String(buffer, start, Math.min(position - start, Limits.LINE_CHARS - line.length())));
            length += position - start;
            if (length > HOPELESS_CHARS) {
                throw new BadInputException(place() + ": " + tooLong());
            }
            if (position < end) {
                afterCarriageReturn = buffer[position++] == '\r';
                break;
            }
        } while (fill());
        return line;
    }

    /** The number of the line last returned, from 1. */
    public long number() {
        return number;
    }

    /** The file and the line last returned, for a message. */
    public String place() {
        return input.path() + ", line " + number;
    }

    /** Whether the line last returned was cut. */
    public boolean cut() {
        return length > Limits.LINE_CHARS;
    }

    public static String tooLong() {
        return "the line is longer than the limit of " + Limits.LINE_CHARS + " characters";
    }

    private boolean fill() {
        if (position == end) {
            try {
                end = Math.max(0, text.read(buffer));
                position = 0;
            } catch (IOException failure) {
                throw input.unreadable(failure);
            }
        }
        return position < end;
    }

    @Override
    public void close() {
        try {
            text.close();
        } catch (IOException failure) {
            throw input.unreadable(failure);
        }
    }
}
