package io.reanchor.cli.replay;

import io.reanchor.cli.ClusterOptions;
import io.reanchor.cli.PlannerOptions;
import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.cli.stream.StreamOptions;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Problem;
import io.reanchor.schemas.Cluster;
import io.reanchor.solver.worker.Planner;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.region.LatencyDetail;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that {@code replay} and {@code demo} share. */
@HelpSection(Heading.KAFKA)
final class RunOptions {
    private static final int MAX_PARTITIONS = 256;

    @Mixin
    private StreamOptions stream;

    @Mixin
    private PlannerOptions planner;

    @Option(names = "--partitions", paramLabel = "N", description = "The partitions of each topic.")
    private int partitions = 2;

    @Option(names = "--threads", paramLabel = "N", description = "The threads of the topology, and of the solver.")
    private int threads = 1;

    @Mixin
    private ClusterOptions cluster;

    long seed() {
        return planner.seed();
    }

    StreamSettings settings(@Nullable Problem start, LatencyDetail defaultDetail) {
        return stream.settings(start, defaultDetail);
    }

    Planner planner() {
        return planner.planner();
    }

    Optional<Cluster> namedCluster() {
        return cluster.named() ? Optional.of(cluster.cluster()) : Optional.empty();
    }

    /** Checks the flags and the source, and only then starts or reaches a broker. */
    Replay open(
            @Nullable Problem start,
            LatencyDetail defaultDetail,
            UnaryOperator<StreamSettings> adjust,
            Source source,
            Path out) {
        return open(adjust.apply(settings(start, defaultDetail)), planner(), source, out);
    }

    Replay open(StreamSettings settings, Planner answers, Source source, Path out) {
        if (partitions < 1 || partitions > MAX_PARTITIONS || threads < 1 || threads > MAX_PARTITIONS) {
            throw new BadInputException("--partitions and --threads must be between 1 and " + MAX_PARTITIONS);
        }
        return new Replay(source, settings, answers, threads, out, () -> Stage.open(cluster, partitions));
    }
}
