package io.reanchor.cli.data;

import io.micrometer.core.instrument.FunctionCounter;
import io.reanchor.cli.ClusterOptions;
import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.cli.service.PartitionOptions;
import io.reanchor.cli.service.Service;
import io.reanchor.cli.service.ServiceOptions;
import io.reanchor.load.Feed;
import io.reanchor.load.Publisher;
import io.reanchor.load.Timing;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.model.file.ProblemFile;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.Times;
import io.reanchor.schemas.Cluster;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Publishes a scenario or a log to a running deployment. */
@Command(
        name = "load-generator",
        description = "Publishes a scenario or an event log, with its networks, to Kafka. It ends when all is sent.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor load-generator --scenario commute --duration 2h --now",
            "  reanchor load-generator --scenario paper --regions 8 --speed max",
            "  reanchor load-generator city/events.jsonl --network city/network.json --speed 60"
        })
public final class LoadGeneratorCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(arity = "0..1", paramLabel = "EVENTS", description = "An event log to play, in place of a scenario.")
    private @Nullable Path log;

    @Option(names = "--network", paramLabel = "FILE", description = "The log's network. Repeat it for several regions.")
    private @Nullable List<Path> networks;

    @Option(
            names = "--start",
            paramLabel = "FILE",
            description = "A problem file: the network and what runs before the log.")
    private @Nullable Path start;

    @Option(names = "--scenario", paramLabel = "NAME", description = "paper, commute or stadium. Default: paper.")
    private @Nullable String scenario;

    @Option(names = "--seed", paramLabel = "N", description = "The scenario's seed.")
    private long seed = 1;

    @Mixin
    private ScenarioOptions sizing;

    @Option(names = "--speed", paramLabel = "FACTOR", description = "A multiple of real time, or max for flat out.")
    private String speed = "1";

    @Option(names = "--now", description = "Shift all times so that the first event happens now.")
    private boolean now;

    @HelpSection(Heading.TIME)
    @Option(names = "--window", paramLabel = "TIME", defaultValue = "60s", description = "The stream-app's window.")
    private Duration window;

    @HelpSection(Heading.TIME)
    @Option(names = "--grace", paramLabel = "TIME", defaultValue = "10s", description = "The stream-app's grace.")
    private Duration grace;

    @Mixin
    private ClusterOptions connection;

    @Mixin
    private PartitionOptions partitions;

    @Mixin
    private ServiceOptions serving;

    @Override
    public void run() {
        Timing timing = new Timing(window, grace, speed(), null);
        Feed feed = feed();
        if (log != null) {
            // A file that cannot be played should fail before anything is published.
            feed.span();
        }
        try (Service service = serving.start("load-generator")) {
            Cluster cluster = connection.cluster();
            partitions.ensureTopics(service, cluster);
            AtomicLong sent = new AtomicLong();
            FunctionCounter.builder("reanchor.published.events", sent, AtomicLong::get)
                    .register(service.meters());
            service.readyWhen(() -> true);
            Publisher.Progress done = Publisher.publish(
                    cluster,
                    feed,
                    now ? new Timing(window, grace, timing.speed(), Instant.now()) : timing,
                    progress -> sent.set(progress.events()));
            spec.commandLine()
                    .getOut()
                    .println("Published " + Wording.count(done.events(), "event") + " from "
                            + Times.format(done.firstMillis()) + " to " + Times.format(done.lastMillis())
                            + (done.badLines() == 0
                                    ? "."
                                    : "; " + Wording.count(done.badLines(), "bad line") + " went to dead-letters."));
        }
    }

    private Feed feed() {
        if (log == null) {
            if (networks != null || start != null) {
                throw new BadInputException(
                        "--network and --start go with an event log. A scenario has its own network.");
            }
            return Feed.of(sizing.scenario(Objects.requireNonNullElse(scenario, "paper"), seed));
        }
        if (scenario != null || sizing.given()) {
            throw new BadInputException("Give an event log or a scenario's options, not both.");
        }
        if (networks != null && start == null) {
            return Feed.of(log, networks.stream().map(NetworkFile::read).toList());
        }
        if (start != null && networks == null) {
            return Feed.of(log, ProblemFile.read(start));
        }
        throw new BadInputException("An event log needs either --network or --start.");
    }

    private double speed() {
        String typed = speed.strip().toLowerCase(Locale.ROOT);
        if (typed.equals("max")) {
            return Timing.FLAT_OUT;
        }
        if (!typed.matches("\\d*\\.?\\d+x?")) {
            throw new BadInputException(
                    "--speed must be a number such as 1 or 60, or max, not " + Spelling.quoted(speed));
        }
        return Double.parseDouble(typed.replace("x", ""));
    }
}
