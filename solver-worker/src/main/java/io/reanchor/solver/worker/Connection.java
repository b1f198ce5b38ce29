package io.reanchor.solver.worker;

import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** A membership of the workers' group. An answer's parts and its request's offset go in one transaction. */
final class Connection implements AutoCloseable {
    private static final Duration IDLE_POLL = Duration.ofMillis(500);
    private static final Duration BUSY_POLL = Duration.ofMillis(5);
    private static final Duration CLOSE_WAIT = Duration.ofSeconds(2);
    private static final int MAX_COMMIT_TRIES = 20;

    private final Cluster cluster;
    private final Solving solving;
    private final Consumer<String, byte[]> consumer;
    private final Producer<String, byte[]> producer;
    private final Map<TopicPartition, Backlog> backlogs = new LinkedHashMap<>();
    private int refusedCommits;
    private volatile boolean joined;

    Connection(Cluster cluster, String transactionalId, Solving solving) {
        this.cluster = cluster;
        this.solving = solving;
        consumer =
                cluster.consumer(Map.of("group.id", cluster.groupId("solver-worker"), "auto.offset.reset", "earliest"));
        try {
            producer = cluster.producer(Map.of("transactional.id", transactionalId));
        } catch (KafkaException e) {
            consumer.close();
            throw e;
        }
    }

    void join() {
        producer.initTransactions();
        consumer.subscribe(List.of(cluster.name(Topics.RECONFIGURATION_REQUESTS)), new ConsumerRebalanceListener() {
            @Override
            public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
                joined = true;
            }

            @Override
            public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
                partitions.stream()
                        .map(backlogs::remove)
                        .filter(Objects::nonNull)
                        .forEach(Backlog::abandon);
            }
        });
    }

    boolean joined() {
        return joined;
    }

    void wake() {
        consumer.wakeup();
    }

    /** Takes in what has arrived, and publishes what is solved. */
    void step() {
        boolean busy = backlogs.values().stream().anyMatch(Backlog::hasWork);
        ConsumerRecords<String, byte[]> records = consumer.poll(busy ? BUSY_POLL : IDLE_POLL);
        for (TopicPartition partition : records.partitions()) {
            Backlog backlog = backlogs.get(partition);
            if (backlog == null) {
                backlog = new Backlog(
                        cluster, solving, consumer.committed(Set.of(partition)).get(partition));
                backlogs.put(partition, backlog);
            }
            records.records(partition).forEach(backlog::add);
        }
        backlogs.forEach((partition, backlog) ->
                backlog.publishFinished((outputs, offset) -> commit(outputs, partition, offset)));
    }

    /** False if the group has moved on meanwhile; the next poll shows whether the partition is still ours. */
    private boolean commit(
            List<ProducerRecord<String, byte[]>> outputs, TopicPartition partition, OffsetAndMetadata offset) {
        producer.beginTransaction();
        try {
            producer.sendOffsetsToTransaction(Map.of(partition, offset), consumer.groupMetadata());
        } catch (CommitFailedException e) {
            producer.abortTransaction();
            if (++refusedCommits > MAX_COMMIT_TRIES) {
                throw e;
            }
            return false;
        }
        send(outputs);
        producer.commitTransaction();
        refusedCommits = 0;
        return true;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    private void send(List<ProducerRecord<String, byte[]>> outputs) {
        outputs.forEach(producer::send);
    }

    @Override
    public void close() {
        joined = false;
        backlogs.values().forEach(Backlog::abandon);
        try {
            producer.close(CLOSE_WAIT);
        } finally {
            consumer.close(CloseOptions.timeout(CLOSE_WAIT));
        }
    }
}
