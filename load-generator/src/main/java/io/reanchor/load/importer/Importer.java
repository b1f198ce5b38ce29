package io.reanchor.load.importer;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Cell;
import io.reanchor.model.Chain;
import io.reanchor.model.Demand;
import io.reanchor.model.Network;
import io.reanchor.model.Position;
import io.reanchor.model.Units;
import io.reanchor.model.file.EventLog;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.model.file.Spelling;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One import, from the user's files to {@code network.json}, {@code events.jsonl} and {@code dropped.csv}. */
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
    private final @Nullable Network given;

    private Importer(Sources sources, Design design, SessionRules rules, ImportContext context, Path out) {
        this.sources = sources;
        this.design = design;
        this.rules = rules;
        this.context = context;
        this.out = out;
        given = sources.network() == null ? null : NetworkFile.read(context.input(sources.network()));
    }

    /** Bad input leaves the files in the folder as they were. */
    public static Report run(
            Sources sources, Reading reading, Design design, SessionRules rules, Path out, Consumer<String> warnings) {
        TableKind main = sources.trace() != null ? TableKind.TRACE : TableKind.CELLS;
        try (ImportContext context = new ImportContext(reading, main, nearestFolder(out), warnings)) {
            return new Importer(sources, design, rules, context, out).run();
        }
    }

    private Report run() {
        CellDirectory directory = given != null
                ? CellDirectory.of(given.cells())
                : sources.cells() != null ? CellList.read(sources.cells(), design.bounds(), context) : null;
        Path trace = sources.trace();
        if (trace == null) {
            return withMadeUpCrowd(requireNonNull(directory).cells());
        }
        try (SortedTrace sightings = new SortedTrace(context)) {
            long rows = new TraceReader(trace, directory, sightings, context).read();
            SortedTrace.Form form = sightings.form();
            if (form == null) {
                throw context.drops().nothingUsable(trace);
            }
            if (form == SortedTrace.Form.METRES) {
                BoundingBox extent = new BoundingBox();
                sightings.play((device, time, until, position, origin) -> extent.add(position));
                extent.refuseDegreesAsMetres(trace);
            }
            List<Cell> cells = directory != null ? directory.cells() : grid(sightings, trace);
            if (form != SortedTrace.Form.CELLS) {
                requireSameKindOfPosition(trace, form, cells);
                context.assume("A device takes the nearest cell once that is "
                        + ImportContext.plain(rules.hysteresisMetres()) + " m nearer than its own (--hysteresis).");
            }
            Duration silence = Objects.requireNonNullElse(rules.silence(), sightings.usualSilence());
            if (form != SortedTrace.Form.MOVES) {
                context.assume("A session closes after " + ImportContext.plain(silence)
                        + " with no sign of its device (--silence).");
            }
            return write(sightings, cells, silence, trace, rows);
        }
    }

    private Report withMadeUpCrowd(List<Cell> cells) {
        Path source = requireNonNull(sources.cells() != null ? sources.cells() : sources.network());
        if (cells.stream().map(Cell::position).map(Optional::ofNullable).anyMatch(Optional::isEmpty)) {
            throw new BadInputException(
                    source + ": some cells have no position, so no crowd can be made up. Give --trace.");
        }
        context.assume("There is no trace, so the events are made up: " + rules.crowd() + " devices (--sessions) wander"
                + " between the cells for " + ImportContext.plain(rules.crowdDuration()) + " (--duration).");
        return write(
                new SyntheticCrowd(cells, rules, context.reading().start().toEpochMilli()),
                cells,
                Duration.ZERO,
                source,
                0);
    }

    private List<Cell> grid(Tracks tracks, Path trace) {
        context.assume("There is no cell list, so cells lie on a " + ImportContext.plain(design.cellSpacingMetres())
                + " m grid (--cell-spacing), wherever the trace goes.");
        List<Cell> cells = CellGrid.over(tracks, design.cellSpacingMetres());
        if (cells.isEmpty()) {
            throw context.drops().nothingUsable(trace);
        }
        return cells;
    }

    private Report write(Tracks tracks, List<Cell> cells, Duration silence, Path source, long rows) {
        NetworkDraft draft = given == null ? new NetworkDraft(cells, sources, design, context) : null;
        context.columns().requireAllUsed();
        try (SessionLog log = new SessionLog(cells, tracks.devices(), rules, silence, context)) {
            tracks.play(log);
            log.finish();
            if (log.sessions() == 0) {
                throw context.drops().nothingUsable(source);
            }
            Network network =
                    draft == null ? requireNonNull(given) : draft.sized(name(source), rules.demands(), log.peak());
            // Extreme flags can give sizes past a network's limits: find that out before anything is written.
            NetworkFile.parse(NetworkFile.toJson(network), "the imported network");
            long events = EventLog.write(log.events(demands(network)), out.resolve("events.jsonl"));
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

    private static void requireSameKindOfPosition(Path trace, SortedTrace.Form form, List<Cell> cells) {
        List<Position> positions = cells.stream()
                .flatMap(cell -> Stream.ofNullable(cell.position()))
                .toList();
        boolean degrees = form == SortedTrace.Form.DEGREES;
        if (positions.isEmpty()
                || positions.stream().anyMatch(position -> position instanceof Position.Geographic != degrees)) {
            throw new BadInputException(
                    trace + ": has " + form.description + ", so the cells need " + (degrees ? "lat and lon" : "x and y")
                            + ". Give such cells, or none, to have a grid laid over the trace.");
        }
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
