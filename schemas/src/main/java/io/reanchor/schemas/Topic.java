package io.reanchor.schemas;

import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A topic's definition. Keys are UTF-8 strings. {@link Cluster} adds the deployment's prefix and gives the serde.
 *
 * @param type the class of its values
 * @param retention how long records stay; null for a compacted topic, which keeps each key's newest for ever
 */
public record Topic<V>(String name, Class<V> type, @Nullable Duration retention) {

    /** The settings that it is created with. The broker stamps records, so an old log is not expired on arrival. */
    Map<String, String> settings() {
        Map<String, String> settings = new TreeMap<>();
        settings.put("message.timestamp.type", "LogAppendTime");
        settings.put("cleanup.policy", retention == null ? "compact" : "delete");
        if (retention != null) {
            settings.put("retention.ms", Long.toString(retention.toMillis()));
        } else {
            // Only closed segments are compacted, and a service that starts reads all the others.
            settings.put("segment.ms", Long.toString(Duration.ofHours(1).toMillis()));
        }
        return settings;
    }
}
