package io.reanchor.stream.device;

import io.reanchor.stream.binary.BinaryOut;
import org.jspecify.annotations.Nullable;

/** A cell and the region that it belongs to. */
record Attachment(String cell, String region) {
    static void write(@Nullable Attachment attachment, BinaryOut out) {
        out.flag(attachment != null);
        if (attachment != null) {
            out.text(attachment.cell).text(attachment.region);
        }
    }
}
