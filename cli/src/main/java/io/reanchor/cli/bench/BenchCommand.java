package io.reanchor.cli.bench;

import io.reanchor.cli.bench.pipeline.PipelineBenchCommand;
import io.reanchor.cli.bench.solvers.SolverBenchCommand;
import picocli.CommandLine.Command;

/** Groups the benchmarks. */
@Command(
        name = "bench",
        description = "Measures the figures in the docs on this machine.",
        footerHeading = "%nExamples:%n",
        footer = {"  reanchor bench solvers --only speed", "  reanchor bench pipeline"},
        subcommands = {
            SolverBenchCommand.class,
            PipelineBenchCommand.class,
        })
public final class BenchCommand {}
