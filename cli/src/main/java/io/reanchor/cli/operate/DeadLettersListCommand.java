package io.reanchor.cli.operate;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.reanchor.avro.DeadLetter;
import io.reanchor.cli.ClusterOptions;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.Cluster;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prints dead letters. */
@Command(
        name = "list",
        description = "Lists dead letters: each one's id, time, origin, key and reason.",
        footerHeading = "%nExamples:%n",
        footer = {"  reanchor dead-letters list --since 1h", "  reanchor dead-letters list 0:17 --json"})
final class DeadLettersListCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private LetterChoice choice;

    @Option(
            names = "--json",
            description = "Print one JSON object a line, with the record's content and its bytes in Base64.")
    private boolean json;

    @Mixin
    private ClusterOptions connection;

    @Override
    public Integer call() {
        Cluster cluster = connection.cluster();
        PrintWriter out = spec.commandLine().getOut();
        AtomicLong count = new AtomicLong();
        choice.forEach(cluster, (id, letter) -> {
            count.incrementAndGet();
            out.println(json ? json(cluster, id, letter) : line(id, letter));
        });
        if (!json) {
            out.println(count + (count.get() == 1 ? " dead letter." : " dead letters."));
        }
        return 0;
    }

    private static String line(String id, DeadLetter letter) {
        String key = Letters.key(letter);
        String place = letter.getPartition() >= 0
                ? "[" + letter.getPartition() + "]@" + letter.getOffset()
                : letter.getOffset() >= 0 ? ":" + letter.getOffset() : "";
        return Spelling.printable(String.format(
                Locale.ROOT,
                "%-8s %-24s %s%s  %s  %s",
                id,
                letter.getRecordedAt(),
                letter.getSource(),
                place,
                key == null ? "-" : Spelling.quoted(key),
                letter.getReason()));
    }

    private static String json(Cluster cluster, String id, DeadLetter letter) {
        return JsonNodeFactory.instance
                .objectNode()
                .put("id", id)
                .put("recordedAt", letter.getRecordedAt().toString())
                .put("source", letter.getSource())
                .put("partition", letter.getPartition())
                .put("offset", letter.getOffset())
                .put("reason", letter.getReason())
                .put("key", Letters.key(letter))
                .put("content", Letters.content(cluster, letter))
                .put("value", Letters.bytes(letter.getValue()))
                .put("truncated", letter.getTruncated())
                .toString();
    }
}
