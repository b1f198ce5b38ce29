package io.reanchor.console.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.StepCause;
import io.reanchor.console.Records;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class PartitionQueueTest {
    private static final TopicPartition STEPS = new TopicPartition("steps", 0);

    private final MockConsumer<String, byte[]> group = new MockConsumer<>("earliest");
    private final List<OrderedStep> topic = new ArrayList<>();

    /** A console that takes the partition over, and reads all that is on it now. */
    private PartitionQueue takeOver() {
        group.assign(List.of(STEPS));
        return takeOver(new OffsetAndMetadata(0));
    }

    private PartitionQueue takeOver(OffsetAndMetadata saved) {
        PartitionQueue queue = new PartitionQueue(STEPS, saved);
        for (int offset = (int) saved.offset(); offset < topic.size(); offset++) {
            queue.add(offset, topic.get(offset));
        }
        return queue;
    }

    private void write(String region, int from, int to) {
        IntStream.rangeClosed(from, to)
                .forEach(n -> topic.add(
                        Records.move(region, n, StepCause.reanchor, "s" + n).build()));
    }

    private static List<String> drain(PartitionQueue queue) {
        List<String> messages = new ArrayList<>();
        for (WebhookMessage message; (message = queue.next()) != null; queue.remove()) {
            messages.add(message.first().getRegion() + " " + message.first().getSequence() + "+"
                    + message.steps().size());
        }
        return messages;
    }

    @Test
    void aSuccessorRepeatsOnlyTheMessageInFlightThoughMoreStepsHaveCome() {
        write("a", 1, 2);
        write("b", 1, 3);
        write("a", 3, 3);
        PartitionQueue first = takeOver();
        first.next();
        first.remove();
        String inFlight = first.next().key("");
        first.save(group);
        write("b", 4, 5);

        PartitionQueue second = takeOver(group.committed(Set.of(STEPS)).get(STEPS));

        assertThat(second.next().key("")).isEqualTo(inFlight);
        assertThat(drain(second)).containsExactly("b 1+3", "b 4+2");
    }

    @Test
    void aPartOfAPlanIsNeverCutShortAndKeepsItsPlaceAmongTheMoves() {
        write("a", 1, 950);
        IntStream.range(0, 250)
                .forEach(step -> topic.add(Records.move("a", 951 + step, StepCause.plan, "s")
                        .setRequestId(7L)
                        .setStep(step)
                        .setSteps(300)
                        .build()));

        assertThat(drain(takeOver()))
                .containsExactly("a 1+200", "a 201+200", "a 401+200", "a 601+200", "a 801+150", "a 951+200");
    }
}
