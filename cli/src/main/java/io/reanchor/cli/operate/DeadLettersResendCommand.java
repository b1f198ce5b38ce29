package io.reanchor.cli.operate;

import io.reanchor.avro.DeadLetter;
import io.reanchor.cli.ClusterOptions;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Sends dead letters back to where they came from. */
@Command(
        name = "resend",
        description = {
            "Sends dead letters to their topic again, byte for byte, once their cause is mended.",
            "The letters stay listed. An event that was taken meanwhile is ignored as a repeat."
        },
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor dead-letters resend 0:17 0:18",
            "  reanchor dead-letters resend --reason 'unknown cell' --since 1h"
        })
final class DeadLettersResendCommand implements Callable<Integer> {
    private static final int RECORDS_PER_TRANSACTION = 100_000;

    /** A letter that was sent again and refused again has the same content as the first. */
    private record Content(
            String source, int partition, @Nullable ByteBuffer key, ByteBuffer value) {}

    @Spec
    private CommandSpec spec;

    @Mixin
    private LetterChoice choice;

    @Option(names = "--all", description = "Send every letter.")
    private boolean all;

    @Mixin
    private ClusterOptions connection;

    @Override
    public Integer call() {
        if (all == choice.narrows()) {
            throw new BadInputException("Choose letters by id, --reason or --since, or else give --all.");
        }
        Cluster cluster = connection.cluster();
        Map<Content, DeadLetter> distinct = new LinkedHashMap<>();
        Map<String, Integer> skipped = new TreeMap<>();
        choice.forEach(cluster, (id, letter) -> {
            String objection = objection(cluster, letter);
            if (objection == null && distinct.putIfAbsent(content(letter), letter) != null) {
                objection = "the same record as another";
            }
            if (objection != null) {
                skipped.merge(objection, 1, Integer::sum);
            }
        });
        List<ProducerRecord<String, byte[]>> records =
                distinct.values().stream().map(DeadLettersResendCommand::record).toList();
        for (int start = 0; start < records.size(); start += RECORDS_PER_TRANSACTION) {
            Transaction.send(
                    cluster, records.subList(start, Math.min(records.size(), start + RECORDS_PER_TRANSACTION)));
        }
        PrintWriter out = spec.commandLine().getOut();
        out.println("Sent " + records.size() + " again.");
        skipped.forEach((objection, count) -> out.println("Skipped " + count + ": " + objection + "."));
        return 0;
    }

    private static @Nullable String objection(Cluster cluster, DeadLetter letter) {
        if (Letters.topic(cluster, letter).isEmpty()) {
            return "not from device-events or commands";
        }
        if (letter.getValue() == null) {
            return "no value";
        }
        return letter.getTruncated() ? "cut short" : null;
    }

    private static Content content(DeadLetter letter) {
        return new Content(letter.getSource(), letter.getPartition(), letter.getKey(), letter.getValue());
    }

    /** To its own partition: its producer may not hash keys as Kafka's Java client does. */
    private static ProducerRecord<String, byte[]> record(DeadLetter letter) {
        return new ProducerRecord<>(
                letter.getSource(),
                letter.getPartition() < 0 ? null : letter.getPartition(),
                Letters.key(letter),
                Letters.bytes(letter.getValue()),
                Letters.headers(letter));
    }
}
