package io.reanchor.schemas.serde;

import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.avro.Schema;

/** The registry {@code mock://}: one for the whole JVM, in memory. */
final class MockRegistry implements Registry {
    private static final List<String> SCHEMAS = new ArrayList<>();

    @Override
    public int idOf(String subject, String schema) {
        synchronized (SCHEMAS) {
            if (!SCHEMAS.contains(schema)) {
                SCHEMAS.add(schema);
            }
            return SCHEMAS.indexOf(schema) + 1;
        }
    }

    @Override
    public Schema byId(int id) {
        synchronized (SCHEMAS) {
            if (id < 1 || id > SCHEMAS.size()) {
                throw new UndecodableException("the registry has no schema with id " + id);
            }
            return new Schema.Parser().parse(SCHEMAS.get(id - 1));
        }
    }

    @Override
    public Schema byGuid(UUID guid) {
        throw new UndecodableException("the registry has no schema with GUID " + guid);
    }

    @Override
    public void check() {}
}
