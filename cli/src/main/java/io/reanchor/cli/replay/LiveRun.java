package io.reanchor.cli.replay;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.CommandType;
import io.reanchor.avro.Mode;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.cli.history.PublishedNetworks;
import io.reanchor.cli.history.Scan;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.region.RegionSettings;
import io.reanchor.stream.region.ScriptedCommand;
import java.io.PrintWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a live run saw and was told, as an audit needs it. */
final class LiveRun {
    private final Cluster cluster;
    private final Map<String, NavigableMap<Instant, QosWindow>> windows = new TreeMap<>();
    private final Map<String, NavigableMap<Long, PublishedNetworks.Entry>> networks;

    LiveRun(Cluster cluster) {
        this.cluster = cluster;
        Scan.forEach(
                cluster,
                Topics.QOS_WINDOWS,
                (record, window) -> windows.computeIfAbsent(window.getRegion(), name -> new TreeMap<>())
                        .put(window.getWindowEnd(), window));
        if (windows.isEmpty()) {
            throw new BadInputException(
                    cluster.name(Topics.QOS_WINDOWS) + " holds no window: there is nothing to audit.");
        }
        networks = PublishedNetworks.read(cluster);
    }

    long endMillis() {
        return windows.values().stream()
                .mapToLong(region -> region.lastKey().toEpochMilli())
                .max()
                .orElseThrow();
    }

    /** Refuses settings that the windows show to be other than the live run's. */
    void requireAlike(StreamSettings settings) {
        QosWindow window = windows.values().iterator().next().firstEntry().getValue();
        long millis =
                Duration.between(window.getWindowStart(), window.getWindowEnd()).toMillis();
        if (millis != settings.region().windowMillis()
                || !window.getScheduler().equals(settings.region().policy().schedulerName())) {
            throw new BadInputException("The live run had --scheduler " + Spelling.printable(window.getScheduler())
                    + " and --window " + (millis % 1_000 == 0 ? millis / 1_000 + "s" : millis + "ms")
                    + ". Give an audit the stream-app's options, or its --config file.");
        }
    }

    /** The accepted commands, each at the event time when its region carried it out. */
    List<ScriptedCommand> script() {
        return script(cluster, (region, time) -> eventTime(region, time).orElse(Instant.EPOCH));
    }

    /** Those that brought measurements, which any replay needs for its network to be the real one. */
    static List<ScriptedCommand> measurements(Cluster cluster) {
        return script(cluster, (region, time) -> time).stream()
                .filter(each -> EnumSet.of(CommandType.measured, CommandType.forget_measurements)
                        .contains(each.command().getType()))
                .toList();
    }

    private static List<ScriptedCommand> script(Cluster cluster, BiFunction<String, Instant, Instant> eventTime) {
        Map<List<String>, OperatorCommand> commands = new HashMap<>();
        Scan.forEach(
                cluster,
                Topics.COMMANDS,
                (record, command) -> commands.putIfAbsent(List.of(command.getRegion(), command.getId()), command));
        List<ScriptedCommand> script = new ArrayList<>();
        Scan.forEach(cluster, Topics.COMMAND_RESULTS, (record, result) -> {
            OperatorCommand command = commands.get(List.of(result.getRegion(), result.getCommandId()));
            // An approval that is refused may have withdrawn its plan.
            if (command != null
                    && (result.getAccepted() || command.getType() == CommandType.approve)
                    && result.getTime() != null) {
                script.add(new ScriptedCommand(
                        eventTime.apply(command.getRegion(), result.getTime()).toEpochMilli(), command));
            }
        });
        return script;
    }

    /** The settings with the live run's mode and approval timeout, which no replay has flags for. Its plans show them. */
    RegionSettings withLiveMode(RegionSettings settings) {
        Map<String, Long> modeSetMillis = new HashMap<>();
        script().stream()
                .filter(each -> each.command().getType() == CommandType.set_mode)
                .forEach(each -> modeSetMillis.putIfAbsent(each.command().getRegion(), each.timeMillis()));
        AtomicReference<RegionSettings> live = new AtomicReference<>(settings);
        Scan.forEach(cluster, Topics.PLAN_UPDATES, (record, update) -> {
            boolean byFlag =
                    update.getTime().toEpochMilli() < modeSetMillis.getOrDefault(update.getRegion(), Long.MAX_VALUE);
            if (update.getExpiresAt() != null) {
                long patience = Duration.between(update.getTime(), update.getExpiresAt())
                        .toMillis();
                live.updateAndGet(old -> old.withApprovalMillis(patience).withMode(byFlag ? Mode.approve : old.mode()));
            } else if (byFlag && update.getState() == PlanState.shown && update.getPurpose() != Purpose.what_if) {
                live.updateAndGet(old -> old.withMode(Mode.dry_run));
            }
        });
        return requireNonNull(live.get());
    }

    /** Gives each network, in the order of their publication, the time at which its region took it. */
    UnaryOperator<NetworkVersion> networkTimes() {
        Map<String, Deque<NetworkVersion>> untaken = new HashMap<>();
        networks.forEach((region, versions) -> untaken.put(
                region,
                versions.values().stream()
                        .map(PublishedNetworks.Entry::version)
                        .collect(Collectors.toCollection(ArrayDeque::new))));
        return published -> {
            String region = published.network().name();
            Deque<NetworkVersion> versions = untaken.getOrDefault(region, new ArrayDeque<>());
            NavigableMap<Instant, QosWindow> closed = windows.get(region);
            if (closed == null
                    || versions.isEmpty()
                    || !versions.getFirst().network().equals(published.network())) {
                return published;
            }
            NetworkVersion taken = versions.removeFirst();
            return taken.version() == 1
                    ? published.takingEffectAt(closed.firstEntry().getValue().getWindowStart())
                    : eventTime(region, taken.effectiveAt())
                            .map(published::takingEffectAt)
                            .orElse(published);
        };
    }

    /** Empty for a time from the wall clock, which is all that a region has before its first event. */
    private Optional<Instant> eventTime(String region, @Nullable Instant time) {
        Instant horizon = Instant.ofEpochMilli(endMillis()).plus(Duration.ofHours(1));
        return Optional.ofNullable(time).filter(known -> windows.containsKey(region) && known.isBefore(horizon));
    }

    /** Compares the audit's windows with the live ones, prints the outcome, and returns whether they agree. */
    boolean agreesWith(Cluster audit, PrintWriter out) {
        List<String> differences = new ArrayList<>();
        AtomicLong compared = new AtomicLong();
        Scan.forEach(audit, Topics.QOS_WINDOWS, (record, again) -> {
            QosWindow live =
                    windows.getOrDefault(again.getRegion(), new TreeMap<>()).get(again.getWindowEnd());
            if (live != null) {
                compared.incrementAndGet();
                difference(live, again).ifPresent(differences::add);
            }
        });
        out.printf(
                Locale.ROOT,
                "%-20s%,d of %,d windows are as the live run had them%n",
                "Audit",
                compared.get() - differences.size(),
                compared.get());
        differences.stream().sorted().limit(5).forEach(line -> out.println("  " + line));
        out.flush();
        return differences.isEmpty() && compared.get() > 0;
    }

    /** The reason's wording may differ, since an audit does not repeat a solver's own words. */
    private static Optional<String> difference(QosWindow live, QosWindow again) {
        return Stream.of(
                        "sessions",
                        "violations",
                        "waiting",
                        "unserved",
                        "theta",
                        "reconfigure",
                        "requestId",
                        "instances",
                        "activeSites",
                        "reanchorings",
                        "networkVersion")
                .filter(field -> !Objects.equals(live.get(field), again.get(field)))
                .findFirst()
                .map(field -> live.getWindowEnd() + " " + Spelling.printable(live.getRegion()) + ": " + field + " was "
                        + live.get(field) + ", and is " + again.get(field));
    }
}
