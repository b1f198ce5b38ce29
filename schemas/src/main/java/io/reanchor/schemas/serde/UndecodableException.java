package io.reanchor.schemas.serde;

import org.apache.kafka.common.errors.SerializationException;

/** A record can never be read: its bytes or its schema are at fault. The message suits a dead letter's reason. */
public final class UndecodableException extends SerializationException {
    private static final long serialVersionUID = 1L;

    public UndecodableException(String reason) {
        super(reason);
    }

    public UndecodableException(String reason, Throwable cause) {
        super(reason, cause);
    }
}
