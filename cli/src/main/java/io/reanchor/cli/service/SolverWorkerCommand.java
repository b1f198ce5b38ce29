package io.reanchor.cli.service;

import io.reanchor.cli.ClusterOptions;
import io.reanchor.cli.PlannerOptions;
import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import io.reanchor.solver.worker.Planner;
import io.reanchor.solver.worker.SolverWorker;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a solver worker. */
@Command(
        name = "solver-worker",
        description = "Answers the regions' requests with plans, until stopped. Run several to share the regions.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor solver-worker --bootstrap-servers localhost:9092",
            "  reanchor solver-worker --config reanchor.yml --solver auto --time-limit 5s"
        })
public final class SolverWorkerCommand implements Callable<Integer> {
    @Mixin
    private PlannerOptions solving;

    @HelpSection(Heading.SOLVING)
    @Option(
            names = "--solver-threads",
            paramLabel = "N",
            description = "Requests solved at once. Without it: one for each core.")
    private @Nullable Integer threads;

    @Mixin
    private ClusterOptions connection;

    @Mixin
    private PartitionOptions partitions;

    @Mixin
    private ServiceOptions serving;

    @Override
    public Integer call() {
        int count = Objects.requireNonNullElse(threads, Runtime.getRuntime().availableProcessors());
        if (count < 1) {
            throw new BadInputException("--solver-threads must be at least 1.");
        }
        try (Service service = serving.start("solver-worker")) {
            Planner planner = solving.planner();
            Cluster cluster = connection.cluster();
            partitions.ensureTopics(service, cluster);
            SolverWorker worker = service.own(SolverWorker.start(cluster, planner, count, service.meters()));
            service.readyWhen(worker::ready);
            service.runUntil(worker::failure);
        }
        return 0;
    }
}
