package io.reanchor.model.file;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Decodes ASCII until the first other character, which settles whether the file is UTF-8 or a legacy code page. */
final class Utf8OrCodePage extends CharsetDecoder {
    private final TextInput input;
    private @Nullable CharsetDecoder settled;
    private long line = 1;

    Utf8OrCodePage(TextInput input) {
        super(StandardCharsets.UTF_8, 1, 2);
        this.input = input;
        onMalformedInput(CodingErrorAction.REPLACE);
        onUnmappableCharacter(CodingErrorAction.REPLACE);
    }

    @Override
    protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
        while (settled == null) {
            if (!in.hasRemaining()) {
                return CoderResult.UNDERFLOW;
            }
            if (!out.hasRemaining()) {
                return CoderResult.OVERFLOW;
            }
            byte next = in.get(in.position());
            if (next >= 0) {
                out.put((char) in.get());
                line += next == '\n' ? 1 : 0;
            } else if (!settle(in.duplicate())) {
                return CoderResult.UNDERFLOW;
            }
        }
        return settled.decode(in, out, false);
    }

    /** False if more bytes are needed to tell. */
    private boolean settle(ByteBuffer ahead) {
        int start = ahead.position();
        boolean malformed = StandardCharsets.UTF_8
                .newDecoder()
                .decode(ahead, CharBuffer.allocate(ahead.remaining() + 1), false)
                .isError();
        Charset named = input.encoding();
        // One import's files may come from several programs, so a named code page yields to sound UTF-8.
        if (malformed && named != null) {
            settled = named.newDecoder();
        } else if (ahead.position() > start) {
            settled = StandardCharsets.UTF_8.newDecoder();
        } else if (malformed) {
            settled = guess().newDecoder();
        }
        return settled != null;
    }

    private Charset guess() {
        input.warn("line " + line + " is not UTF-8, so the file was read as Windows-1252. If it is in another"
                + " code page, save it as UTF-8 (import also takes --encoding).");
        return Charset.forName("windows-1252");
    }
}
