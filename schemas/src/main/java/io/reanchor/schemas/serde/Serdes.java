package io.reanchor.schemas.serde;

import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.serialization.Serde;

/** Makes the serdes of one registry. */
public final class Serdes {
    /** Names a serde class to take in place of Reanchor's own, such as Confluent's {@code SpecificAvroSerde}. */
    public static final String SERDE_CLASS = "serde.class";

    private final Map<String, String> settings;
    private final Registry registry;

    public Serdes(Map<String, String> settings) {
        this.settings = Map.copyOf(settings);
        String urls = settings.getOrDefault("schema.registry.url", "");
        this.registry = urls.startsWith("mock://") ? new MockRegistry() : new RemoteRegistry(settings);
    }

    @SuppressWarnings("unchecked") // Guarded by the test of the class.
    public <V> Serde<V> of(String topic, Class<V> type) {
        if (type == byte[].class) {
            return (Serde<V>) org.apache.kafka.common.serialization.Serdes.ByteArray();
        }
        String serdeClass = settings.get(SERDE_CLASS);
        return serdeClass == null
                ? new AvroSerde<>(registry, topic, type)
                : new PluggedSerde<>(serdeClass, settings, topic, type);
    }

    /** Registers a topic's schema, or looks it up, ahead of the first record. A plugged serde does that its own way. */
    public void announce(String topic, Class<?> type) {
        if (SpecificRecord.class.isAssignableFrom(type) && !settings.containsKey(SERDE_CLASS)) {
            registry.idOf(topic + "-value", RecordSchemas.text(type));
        }
    }

    public void checkRegistry() {
        if (!settings.containsKey(SERDE_CLASS)) {
            registry.check();
        }
    }
}
