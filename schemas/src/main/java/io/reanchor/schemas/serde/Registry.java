package io.reanchor.schemas.serde;

import java.util.UUID;
import org.apache.avro.Schema;

/** What the serde asks of a schema registry. A schema that it does not have is an {@link UndecodableException}. */
interface Registry {
    int idOf(String subject, String schema);

    Schema byId(int id);

    Schema byGuid(UUID guid);

    /** Fails, without waiting, if the registry does not answer. */
    void check();
}
