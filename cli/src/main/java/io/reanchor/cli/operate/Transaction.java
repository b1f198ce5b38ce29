package io.reanchor.cli.operate;

import io.reanchor.schemas.Cluster;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Sends records all or not at all. */
final class Transaction {
    private Transaction() {}

    @SuppressWarnings("FutureReturnValueIgnored") // A failed send fails the commit.
    static void send(Cluster cluster, List<ProducerRecord<String, byte[]>> records) {
        String id = cluster.groupId("operator") + "-" + UUID.randomUUID();
        try (Producer<String, byte[]> producer = cluster.producer(Map.of("transactional.id", id))) {
            producer.initTransactions();
            producer.beginTransaction();
            records.forEach(producer::send);
            producer.commitTransaction();
        }
    }
}
