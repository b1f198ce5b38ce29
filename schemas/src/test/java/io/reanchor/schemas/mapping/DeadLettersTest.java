package io.reanchor.schemas.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.DeadLetter;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import java.time.Instant;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class DeadLettersTest {
    @Test
    void theLargestRecordStillFitsOneAndSaysThatItWasCut() {
        ConsumerRecord<byte[], byte[]> record = new ConsumerRecord<>("events", 2, 7, null, new byte[1_048_000]);

        DeadLetter letter = DeadLetters.of(record, "bad", Instant.EPOCH);

        assertThat(letter.getTruncated()).isTrue();
        assertThat(Cluster.of("unused:0", "mock://")
                        .record(Topics.DEAD_LETTERS, null, letter)
                        .value()
                        .length)
                .isBetween(900_000, 1_000_000);
    }
}
