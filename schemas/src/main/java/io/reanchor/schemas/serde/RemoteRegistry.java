package io.reanchor.schemas.serde;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.serde.RegistryConnection.Reply;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.Schema;
import org.apache.kafka.common.KafkaException;

/** The calls of Confluent's registry protocol. */
final class RemoteRegistry implements Registry {
    private static final Set<Integer> NOT_FOUND = Set.of(40401, 40402, 40403);

    private final RegistryConnection connection;
    private final boolean registers;
    private final Map<List<String>, Integer> ids = new ConcurrentHashMap<>();

    RemoteRegistry(Map<String, String> settings) {
        connection = new RegistryConnection(settings);
        registers =
                !settings.getOrDefault("auto.register.schemas", "true").strip().equalsIgnoreCase("false");
    }

    @Override
    public int idOf(String subject, String schema) {
        Integer known = ids.get(List.of(subject, schema));
        if (known != null) {
            return known;
        }
        String path = "/subjects/" + encoded(subject) + (registers ? "/versions" : "");
        Reply reply =
                connection.call(path, JsonNodeFactory.instance.objectNode().put("schema", schema));
        if (reply.status() == 409) {
            throw new BadInputException("The registry holds a schema for " + subject
                    + " that Reanchor's is not compatible with: " + reply.message());
        }
        if (!registers && NOT_FOUND.contains(reply.errorCode())) {
            throw new BadInputException(
                    "The registry does not hold Reanchor's schema for " + subject
                            + ", and auto.register.schemas is false. Register it: 'reanchor schemas --out DIR' writes the files.");
        }
        if (reply.status() != 200 || !reply.body().path("id").isInt()) {
            throw unexpected(path, reply);
        }
        int id = reply.body().path("id").intValue();
        ids.put(List.of(subject, schema), id);
        return id;
    }

    @Override
    public Schema byId(int id) {
        if (id < 0) {
            throw new UndecodableException("the registry has no schema with id " + id);
        }
        return fetch("/schemas/ids/" + id, "id " + id, new Schema.Parser(), new HashSet<>());
    }

    @Override
    public Schema byGuid(UUID guid) {
        return fetch("/schemas/guids/" + guid, "GUID " + guid, new Schema.Parser(), new HashSet<>());
    }

    @Override
    public void check() {
        connection.check();
    }

    /** Reads a schema, after the ones that it refers to. */
    private Schema fetch(String path, String label, Schema.Parser parser, Set<String> fetched) {
        Reply reply = connection.call(path, null);
        // A 404 with no such code comes from a proxy or a wrong URL, and says nothing about the record.
        if (reply.status() == 404 && NOT_FOUND.contains(reply.errorCode())) {
            throw new UndecodableException("the registry has no schema with " + label);
        }
        if (reply.status() != 200 || !reply.body().path("schema").isTextual()) {
            throw unexpected(path, reply);
        }
        String type = reply.body().path("schemaType").asText("AVRO");
        if (!type.equals("AVRO")) {
            throw new UndecodableException("the schema with " + label + " is " + type + ", not Avro");
        }
        for (JsonNode reference : reply.body().path("references")) {
            String subject = reference.path("subject").asText();
            String next = "/subjects/" + encoded(subject) + "/versions/"
                    + reference.path("version").asInt();
            if (fetched.add(next)) {
                fetch(next + "?deleted=true", "subject " + subject, parser, fetched);
            }
        }
        try {
            return parser.setValidateDefaults(false)
                    .parse(reply.body().path("schema").textValue());
        } catch (AvroRuntimeException e) {
            throw new UndecodableException("the schema with " + label + " is not valid Avro: " + e.getMessage(), e);
        }
    }

    private KafkaException unexpected(String path, Reply reply) {
        return new KafkaException("The registry at " + connection + " answered " + path + " with HTTP " + reply.status()
                + (reply.message().isEmpty() ? "" : ": " + reply.message()) + ". Check its URL.");
    }

    private static String encoded(String subject) {
        return URLEncoder.encode(subject, StandardCharsets.UTF_8).replace("+", "%20");
    }
}
