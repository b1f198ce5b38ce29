package io.reanchor.console.board;

import io.reanchor.avro.Mode;
import io.reanchor.avro.PlanEffect;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.RegionStatus;
import io.reanchor.console.internal.MoveLog;
import io.reanchor.console.internal.ObservedLog;
import io.reanchor.console.view.PlanSummary;
import io.reanchor.console.view.WindowView;
import io.reanchor.model.Network;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.schemas.mapping.NetworkVersion;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One region's network, status, and latest windows and plans. Safe to share between threads. */
public final class RegionRecord {
    /** How many windows and how many plans are kept: a week of minutes. */
    public static final int KEPT = 10_080;

    private static final int NETWORKS_KEPT = 4;
    private static final int TREND_WINDOWS = 40;

    /** A plan, with the moments at which Kafka stored its first update and its latest. */
    public record Stored(PlanSummary plan, Instant first, Instant latest) {}

    private final String name;
    private final NavigableMap<Long, NetworkVersion> networks = new TreeMap<>();
    private final NavigableMap<Instant, WindowView> windows = new TreeMap<>();
    private final NavigableMap<Long, Stored> plans = new TreeMap<>();
    private final SessionTable sessions = new SessionTable();
    private final CommandLog commands = new CommandLog();
    private final MoveLog moves = new MoveLog();
    private final ObservedLog observed = new ObservedLog();
    private RegionStatus status;
    private @Nullable Instant updatedAt;
    private @Nullable NetworkIndex index;

    RegionRecord(String name) {
        this.name = name;
        status = RegionStatus.newBuilder()
                .setRegion(name)
                .setTime(Instant.EPOCH)
                .setNetworkVersion(0)
                .setMode(Mode.unknown)
                .setPaused(false)
                .setSessions(0)
                .setViolations(0)
                .setWaiting(0)
                .setUnserved(0)
                .setTheta(0)
                .build();
    }

    synchronized void take(RegionStatus next, Instant at) {
        status = next;
        observed.take(next);
        updatedAt = at;
    }

    synchronized void take(NetworkVersion version, boolean measured) {
        if (!measured) {
            observed.published(version);
        }
        networks.put(version.version(), version);
        trim(networks, NETWORKS_KEPT);
    }

    synchronized void take(QosWindow window) {
        windows.put(window.getWindowEnd(), WindowView.of(window));
        trim(windows, KEPT);
    }

    synchronized void take(PlanUpdate update, Instant at) {
        if (update.getState() == PlanState.requested) {
            // A number that comes again belongs to a region that has started anew, and the old plans are none of its
            // own.
            plans.tailMap(update.getRequestId(), true).clear();
        }
        plans.compute(
                update.getRequestId(),
                (id, old) -> old == null
                        ? new Stored(PlanSummary.of(null, update), at, at)
                        : new Stored(PlanSummary.of(old.plan(), update), old.first(), at));
        trim(plans, KEPT);
        notifyAll();
    }

    private static void trim(NavigableMap<?, ?> map, int most) {
        if (map.size() > most) {
            map.pollFirstEntry();
        }
    }

    synchronized boolean known() {
        return !networks.isEmpty();
    }

    public String name() {
        return name;
    }

    public SessionTable sessions() {
        return sessions;
    }

    public MoveLog moves() {
        return moves;
    }

    public ObservedLog observed() {
        return observed;
    }

    public CommandLog commands() {
        return commands;
    }

    /** The version in force, or the newest where that one is not at hand. */
    public synchronized NetworkVersion network() {
        return networks.getOrDefault(
                status.getNetworkVersion(), networks.lastEntry().getValue());
    }

    public synchronized NetworkIndex index() {
        Network network = network().network();
        if (index == null || !index.network().equals(network)) {
            index = new NetworkIndex(network);
        }
        return index;
    }

    public synchronized RegionSummary summary() {
        List<Integer> trend = windows(Instant.MIN, TREND_WINDOWS).stream()
                .filter(window -> window.instances() > 0 && !"first-placement".equals(window.purpose()))
                .map(WindowView::violations)
                .toList();
        PlanSummary open = Optional.ofNullable(status.getOpenRequestId())
                .flatMap(this::plan)
                .map(Stored::plan)
                .filter(PlanSummary::undecided)
                .orElse(null);
        return RegionSummary.of(status, network().version(), updatedAt, open, trend);
    }

    /** What the plan would do as of the region's last report; empty unless it waits for approval. */
    public synchronized Optional<PlanEffect> effect(long plan) {
        return Optional.ofNullable(status.getWaitingPlan())
                .filter(effect -> Long.valueOf(plan).equals(status.getOpenRequestId()));
    }

    public synchronized RegionLoad load() {
        return RegionLoad.of(status);
    }

    /** The latest windows that ended after a time, oldest first. */
    public synchronized List<WindowView> windows(Instant after, int limit) {
        List<WindowView> latest = windows.tailMap(after, false).descendingMap().values().stream()
                .limit(limit)
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.reverse(latest);
        return latest;
    }

    /** The latest plans that match, newest first. */
    public synchronized List<PlanSummary> plans(Predicate<PlanSummary> wanted, int limit) {
        return plans.descendingMap().values().stream()
                .map(Stored::plan)
                .filter(wanted)
                .limit(limit)
                .toList();
    }

    /** Waits until the plan is known, or the patience is spent. */
    public synchronized void awaitPlan(long id, Duration patience) throws InterruptedException {
        Monitors.await(this, () -> plans.containsKey(id), patience);
    }

    public synchronized Optional<Stored> plan(long id) {
        return Optional.ofNullable(plans.get(id));
    }
}
