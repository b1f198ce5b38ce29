package io.reanchor.console.kafka;

import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.serde.UndecodableException;
import java.time.Instant;
import java.util.function.BiConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.LoggerFactory;

/** A topic, and what takes each of its values with the time at which Kafka stored it. */
public record Feed<V>(Topic<V> topic, BiConsumer<V, Instant> taker) {

    /** Anyone may write to a topic, so a record that makes no sense is logged and passed over. */
    public void take(Cluster cluster, ConsumerRecord<String, byte[]> record) {
        try {
            taker.accept(cluster.value(topic, record), Instant.ofEpochMilli(record.timestamp()));
        } catch (UndecodableException | BadInputException e) {
            LoggerFactory.getLogger(Feed.class)
                    .warn(
                            "Passed over {}-{} at {}: {}",
                            record.topic(),
                            record.partition(),
                            record.offset(),
                            e.getMessage());
        }
    }
}
