package io.reanchor.cli.bench.pipeline;

import io.reanchor.cli.ClusterOptions;
import io.reanchor.cli.local.LocalCluster;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "pipeline",
        description = {
            "Measures the pipeline on a real broker, and prints Markdown tables.",
            "With no broker named it starts one in this process."
        },
        footerHeading = "%nExamples:%n",
        footer = {"  reanchor bench pipeline", "  JAVA_OPTS=-Xmx4g reanchor bench pipeline --only scale,memory"})
public final class PipelineBenchCommand implements Callable<Integer> {
    enum Part {
        THROUGHPUT,
        REACTION,
        SCALE,
        MEMORY
    }

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "PART",
            defaultValue = "throughput,reaction",
            description =
                    "throughput: against a pass-through topology. reaction: from a live window's end to its plan. scale: time for each event at --sessions and at ten times that. memory: the heap while sessions open and close.")
    private List<Part> parts;

    @Option(names = "--sessions", paramLabel = "N", description = "Sessions, for throughput and scale.")
    private int sessions = 100_000;

    @Option(
            names = "--events",
            paramLabel = "N",
            description = "Events in each run of throughput and scale, and in memory.")
    private int events = 3_000_000;

    @Option(names = "--rounds", paramLabel = "N", description = "Timed runs of each topology. The median counts.")
    private int rounds = 3;

    @Option(names = "--windows", paramLabel = "N", description = "Windows that reaction times, two a second.")
    private int windows = 200;

    @Option(
            names = "--reanchor",
            description =
                    "Measure re-anchoring. throughput: with it against without. reaction: from a handover to its re-anchoring. scale: with it.")
    private boolean reanchor;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public Integer call() throws InterruptedException, ExecutionException {
        if (Math.min(Math.min(sessions, events), Math.min(rounds, windows)) < 1) {
            throw new BadInputException("--sessions, --events, --rounds and --windows must be at least 1");
        }
        PrintWriter out = spec.commandLine().getOut();
        try (LocalCluster local = cluster.named() ? null : LocalCluster.temporary()) {
            Cluster brokers = local == null ? cluster.cluster() : local.cluster();
            for (Part part : parts) {
                List<String> table = switch (part) {
                    case THROUGHPUT ->
                        reanchor
                                ? new Throughput(brokers, events, rounds).withAndWithoutReanchoring(sessions)
                                : new Throughput(brokers, events, rounds).againstPassThrough(sessions);
                    case SCALE ->
                        new Throughput(brokers, events, rounds)
                                .atSizes(reanchor, sessions, (int) Math.min(Integer.MAX_VALUE, 10L * sessions));
                    case REACTION ->
                        reanchor ? ReanchorReaction.measure(brokers, sessions) : Reaction.measure(brokers, windows);
                    case MEMORY -> HeapOverTime.measure(brokers, Math.max(1, events / 10));
                };
                table.forEach(out::println);
                out.println();
                out.flush();
            }
        }
        return 0;
    }
}
