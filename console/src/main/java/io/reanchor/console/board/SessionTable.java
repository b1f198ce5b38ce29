package io.reanchor.console.board;

import io.reanchor.avro.SessionLatency;
import io.reanchor.avro.SessionState;
import io.reanchor.console.view.Json;
import it.unimi.dsi.fastutil.objects.Object2ObjectOpenHashMap;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One region's open sessions. They share their cells, chains and places, so a million fit in a modest heap. */
public final class SessionTable {
    private static final int MOST_SHARED = 200_000;
    private static final Comparator<Row> WORST_FIRST =
            Comparator.comparingInt(Row::rank).thenComparingDouble(Row::slackUs).thenComparing(Row::id);

    /** A session as the API gives it. {@code latencyUs} is null where it has no working path. */
    public record Listed(
            String id,
            String device,
            String state,
            Instant time,
            String cell,
            String chain,
            @Nullable Double latencyUs,
            double budgetUs,
            List<String> instances,
            List<String> sites,
            List<List<String>> paths,
            @Nullable String reason,
            @Nullable String upfAddress) {
        /** The constructor of release 0.1.0. */
        public Listed(
                String id,
                String device,
                String state,
                Instant time,
                String cell,
                String chain,
                @Nullable Double latencyUs,
                double budgetUs,
                List<String> instances,
                List<String> sites,
                List<List<String>> paths,
                @Nullable String reason) {
            this(id, device, state, time, cell, chain, latencyUs, budgetUs, instances, sites, paths, reason, null);
        }
    }

    /** The worst of the sessions that match. */
    public record Page(int matches, List<Listed> sessions) {}

    /** A null field matches everything. {@code search} is part of a session's, device's or cell's id. */
    public record Filter(
            @Nullable SessionState state,
            @Nullable String cell,
            @Nullable String search) {
        private boolean matches(Row row) {
            return (state == null || row.state == state)
                    && (cell == null || row.cell.equals(cell))
                    && (search == null
                            || row.id.contains(search)
                            || row.device.contains(search)
                            || row.cell.contains(search));
        }
    }

    private record Place(
            String chain,
            List<String> instances,
            List<String> sites,
            List<List<String>> paths,
            @Nullable String reason,
            @Nullable String upfAddress) {}

    private record Row(
            String id,
            String device,
            SessionState state,
            long timeMillis,
            String cell,
            double latencyUs,
            double budgetUs,
            Place place) {
        int rank() {
            return switch (state) {
                case unserved -> 0;
                case violation -> 1;
                case waiting -> 2;
                default -> 3;
            };
        }

        double slackUs() {
            return budgetUs - latencyUs;
        }

        Listed listed() {
            return new Listed(
                    id,
                    device,
                    Json.word(state),
                    Instant.ofEpochMilli(timeMillis),
                    cell,
                    place.chain,
                    Double.isFinite(latencyUs) ? latencyUs : null,
                    budgetUs,
                    place.instances,
                    place.sites,
                    place.paths,
                    place.reason,
                    place.upfAddress);
        }
    }

    private final Map<String, Row> rows = new Object2ObjectOpenHashMap<>();
    private final Map<String, String> names = new HashMap<>();
    private final Map<Place, Place> places = new HashMap<>();

    synchronized void take(SessionLatency change) {
        if (change.getState() == SessionState.closed) {
            rows.remove(change.getSession());
            return;
        }
        if (names.size() + places.size() > MOST_SHARED) {
            names.clear();
            places.clear();
        }
        Row old = rows.get(change.getSession());
        String id = old == null ? change.getSession() : old.id;
        String device = old == null ? id : old.device;
        rows.put(
                id,
                new Row(
                        id,
                        device.equals(change.getDevice()) ? device : change.getDevice(),
                        change.getState(),
                        change.getTime().toEpochMilli(),
                        shared(change.getCell()),
                        Objects.requireNonNullElse(change.getLatencyUs(), Double.POSITIVE_INFINITY),
                        change.getBudgetUs(),
                        place(change)));
    }

    private String shared(String name) {
        return names.computeIfAbsent(name, Function.identity());
    }

    private Place place(SessionLatency change) {
        Place place = new Place(
                shared(change.getChain()),
                List.of(change.getInstances().stream().map(this::shared).toArray(String[]::new)),
                List.of(change.getSites().stream().map(this::shared).toArray(String[]::new)),
                List.copyOf(change.getPaths()),
                change.getReason(),
                change.getUpfAddress());
        return places.computeIfAbsent(place, Function.identity());
    }

    public synchronized Optional<Listed> find(String id) {
        return Optional.ofNullable(rows.get(id)).map(Row::listed);
    }

    public Page worst(Filter filter, int limit) {
        PriorityQueue<Row> worst = new PriorityQueue<>(WORST_FIRST.reversed());
        int matches = 0;
        for (Row row : snapshot()) {
            if (filter.matches(row)) {
                matches++;
                if (worst.size() < limit) {
                    worst.add(row);
                } else if (WORST_FIRST.compare(row, worst.element()) < 0) {
                    worst.remove();
                    worst.add(row);
                }
            }
        }
        return new Page(
                matches, worst.stream().sorted(WORST_FIRST).map(Row::listed).toList());
    }

    /** A search runs on a copy, so that it does not hold up the reading of the topic. */
    private synchronized Row[] snapshot() {
        return rows.values().toArray(Row[]::new);
    }
}
