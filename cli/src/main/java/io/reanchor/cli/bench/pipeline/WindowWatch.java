package io.reanchor.cli.bench.pipeline;

import io.reanchor.avro.QosWindow;
import io.reanchor.cli.replay.Services;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import java.time.Duration;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;

/** Follows the committed windows of one region. */
final class WindowWatch implements AutoCloseable {
    private final Cluster cluster;
    private final KafkaConsumer<String, byte[]> consumer;
    private long closedUntilMillis;
    private long events;
    private long reanchorings;
    private int sessions;

    WindowWatch(Cluster cluster) {
        this.cluster = cluster;
        consumer = cluster.reader(Topics.QOS_WINDOWS);
    }

    void await(long endMillis, Services services) {
        while (closedUntilMillis < endMillis) {
            services.check();
            for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                QosWindow window = cluster.value(Topics.QOS_WINDOWS, record);
                closedUntilMillis = window.getWindowEnd().toEpochMilli();
                events += window.getEvents() + window.getIgnoredEvents();
                reanchorings += window.getReanchorings();
                sessions = window.getSessions();
            }
        }
    }

    /** The events that the windows so far have counted. */
    long events() {
        return events;
    }

    long reanchorings() {
        return reanchorings;
    }

    int sessions() {
        return sessions;
    }

    @Override
    public void close() {
        consumer.close();
    }
}
