package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Chain;
import io.reanchor.model.Demand;
import io.reanchor.model.Network;
import io.reanchor.model.Units;
import io.reanchor.model.file.EventLog;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.model.file.Spelling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One import, from the user's files to {@code network.json}, {@code events.jsonl}, {@code dropped.csv} and {@code map.html}. */
public final class Importer {
    /**
     * What an import made.
     *
     * @param rows the trace's rows, dropped ones included
     * @param assumptions each thing that was assumed, with the flag that changes it
     * @param dropped a line for each reason for which rows were dropped
     */
    public record Report(
            Network network,
            long rows,
            long devices,
            long sessions,
            long events,
            List<String> assumptions,
            List<String> dropped) {}

    private final Sources sources;
    private final Design design;
    private final SessionRules rules;
    private final ImportContext context;
    private final Path out;
    private final Set<String> flags;
    private final @Nullable Network given;

    private Importer(
            Sources sources, Design design, SessionRules rules, ImportContext context, Path out, Set<String> flags) {
        this.sources = sources;
        this.design = design;
        this.rules = rules;
        this.context = context;
        this.out = out;
        this.flags = flags;
        given = sources.network() == null ? null : readNetwork(context.file(sources.network()));
    }

    /** Bad input leaves the files in the folder as they were. */
    public static Report run(
            Sources sources, Reading reading, Design design, SessionRules rules, Path out, Consumer<String> warnings) {
        return run(sources, reading, design, rules, out, warnings, Set.of());
    }

    /**
     * The same, for a command line.
     *
     * @param flags those that the user typed, such as {@code --silence}; one that has no effect is bad input
     */
    public static Report run(
            Sources sources,
            Reading reading,
            Design design,
            SessionRules rules,
            Path out,
            Consumer<String> warnings,
            Set<String> flags) {
        TableKind main = sources.trace() != null ? TableKind.TRACE : TableKind.CELLS;
        try (ImportContext context = new ImportContext(reading, main, nearestFolder(out), warnings)) {
            return new Importer(sources, design, rules, context, out, flags).run();
        }
    }

    private static Network readNetwork(InputFile file) {
        if (GraphMlTable.matches(file)) {
            throw new BadInputException(
                    file.path() + ": is GraphML, which has sites and links but no cells. Give it with --sites.");
        }
        return NetworkFile.read(file.text());
    }

    private Report run() {
        CellDirectory cells = given != null
                ? CellDirectory.of(given.cells())
                : sources.cells() != null ? CellList.read(sources.cells(), design.bounds(), context) : null;
        long droppedCells = context.drops().count();
        if (sources.trace() == null) {
            Path source = requireNonNull(sources.cells() != null ? sources.cells() : sources.network());
            return convert(PreparedTrace.madeUp(source, requireNonNull(cells).cells(), rules, context), droppedCells);
        }
        try (SortedTrace sorted = new SortedTrace(context)) {
            return convert(PreparedTrace.read(sources.trace(), sorted, cells, design, rules, context), droppedCells);
        }
    }

    private Report convert(PreparedTrace trace, long droppedCells) {
        NetworkDraft draft = given == null ? new NetworkDraft(trace.cells(), sources, design, context) : null;
        context.columns().requireAllUsed();
        Plausibility plausibility = new Plausibility();
        TrackSample sample = new TrackSample(trace.cells(), trace.devices(), trace.silence());
        try (SessionLog log = new SessionLog(trace.cells(), trace.devices(), rules, trace.silence(), context)) {
            trace.tracks().play(Tracks.Listener.all(List.of(log, plausibility, sample)));
            log.finish();
            if (log.sessions() == 0) {
                throw PreparedTrace.nothingUsable(trace.source(), context);
            }
            if (sources.trace() != null) {
                long dropped = context.drops().count() - droppedCells;
                long rowsInPeriod = context.period().isWhole()
                        ? trace.rows()
                        : plausibility.times().getCount() + dropped;
                assumePeriod(plausibility.times(), plausibility.sawPositions() ? "position" : "attachment");
                plausibility
                        .ofTrace(log, rowsInPeriod, dropped)
                        .ifPresent(fault -> context.warn(trace.source() + ": " + fault));
            }
            Network network = draft == null
                    ? requireNonNull(given)
                    : draft.sized(name(trace.source()), rules.demands(), log.peak());
            if (draft != null) {
                Plausibility.ofNetwork(network, sources.sites() != null).ifPresent(context::warn);
            }
            Report report = write(network, log, trace.rows());
            ImportMap.write(report, sample, context.warnings(), out.resolve("map.html"));
            return report;
        }
    }

    private void assumePeriod(LongSummaryStatistics times, String noun) {
        context.assume(String.format(
                Locale.ROOT,
                "The part from %s to %s is used (--from, --to%s). It holds %s.",
                context.plain(Instant.ofEpochMilli(times.getMin())),
                context.plain(Instant.ofEpochMilli(times.getMax())),
                context.period().isWhole() ? "" : ", --zone",
                ImportContext.count(times.getCount(), noun)));
    }

    private Report write(Network network, SessionLog log, long rows) {
        List<Demand> demands = demands(network);
        UnusedFlags.refuse(flags, context);
        // Extreme flags can give sizes past a network's limits: find that out before anything is written.
        NetworkFile.parse(NetworkFile.toJson(network), "the imported network");
        long events = EventLog.write(log.events(demands), out.resolve("events.jsonl"));
        if (sources.network() == null || !isSameFile(sources.network(), out.resolve("network.json"))) {
            NetworkFile.write(network, out.resolve("network.json"));
        }
        context.drops().write(out.resolve("dropped.csv"));
        return new Report(
                network,
                rows,
                log.devices(),
                log.sessions(),
                events,
                context.assumptions(),
                context.drops().summary());
    }

    private List<Demand> demands(Network network) {
        List<String> chains = network.chains().stream().map(Chain::name).toList();
        List<Demand> demands = rules.demands().stream()
                .filter(demand -> chains.contains(demand.chain()))
                .toList();
        boolean chosen = !rules.demands().equals(SessionRules.DEFAULT.demands());
        if (demands.isEmpty() || (chosen && demands.size() < rules.demands().size())) {
            throw new BadInputException(
                    "--chains must be among the network's: " + Spelling.printable(String.join(",", chains)));
        }
        Function<Function<Demand, String>, String> values =
                value -> demands.stream().map(value).distinct().collect(Collectors.joining(","));
        context.assume("Each session draws (--seed " + rules.seed() + ") from --chains " + values.apply(Demand::chain)
                + " --cpu " + values.apply(demand -> ImportContext.plain(Units.cpu(demand.microCpu())))
                + " --mbps " + values.apply(demand -> ImportContext.plain(Units.mbps(demand.kbps())))
                + " --latency-us " + values.apply(demand -> ImportContext.plain(Units.micros(demand.budgetNanos())))
                + ".");
        return demands;
    }

    private String name(Path source) {
        Path file = Objects.requireNonNullElse(sources.cells(), source)
                .toAbsolutePath()
                .normalize()
                .getFileName();
        String stem = String.valueOf(file).replaceFirst("\\..*", "").replaceAll("[^\\p{L}\\p{N}_-]+", "-");
        return Objects.requireNonNullElse(design.name(), stem.isEmpty() ? "imported" : stem);
    }

    /** Scratch files go beside the output, since the system's temporary folder is often held in memory. */
    private static Path nearestFolder(Path out) {
        Path folder = out.toAbsolutePath();
        while (!Files.exists(folder) && folder.getParent() != null) {
            folder = folder.getParent();
        }
        if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
            throw new BadInputException(folder + ": is not a folder that can be written");
        }
        return folder;
    }

    private static boolean isSameFile(Path a, Path b) {
        try {
            return Files.exists(b) && Files.isSameFile(a, b);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
