package io.reanchor.stream.topology;

import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.serde.UndecodableException;
import io.reanchor.stream.binary.BinaryOut;
import java.nio.charset.StandardCharsets;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;

/** Marks the records of {@code region-inputs} with their format, and refuses formats that a later release wrote. */
final class Formats {
    /** A header, so that the value stays as release 0.1.0 reads it while a deployment is upgraded. */
    static final String HEADER = "reanchor-format";

    private static final byte[] TODAY = Integer.toString(BinaryOut.FORMAT).getBytes(StandardCharsets.US_ASCII);

    private Formats() {}

    static Headers headers() {
        return new RecordHeaders().add(HEADER, TODAY);
    }

    /** Format 1 has no header. */
    static int of(Headers headers) {
        Header header = headers.lastHeader(HEADER);
        if (header == null) {
            return 1;
        }
        String text = header.value() == null ? "" : new String(header.value(), StandardCharsets.US_ASCII);
        if (!text.matches("[1-9]\\d{0,3}")) {
            throw new UndecodableException("its header " + HEADER + " names no format");
        }
        return known(Integer.parseInt(text), "A record on " + Topics.REGION_INPUTS.name());
    }

    /** The failure stops the process and aborts its transaction, so the newer data stays as it is. */
    static int known(int format, String what) {
        if (format > BinaryOut.FORMAT) {
            throw new BadInputException(
                    what + " has format " + format + ", from a later Reanchor. This one reads up to " + "format "
                            + BinaryOut.FORMAT + ", and has left it as it is. Run the later version.");
        }
        return format;
    }
}
