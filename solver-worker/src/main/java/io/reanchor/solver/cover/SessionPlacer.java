package io.reanchor.solver.cover;

import io.reanchor.model.Demand;
import io.reanchor.model.Session;
import io.reanchor.model.internal.UpfSelection;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.Route;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each session its place on a set of open pools. A healthy session stays where it is if its pools stay open. The
 * others take the path that re-anchoring would choose, and open a further pool only if there is no other.
 */
final class SessionPlacer {
    private static final long PROHIBITIVE_NANOS = 1_000_000_000_000_000L;

    /** A placed session. */
    record Placed(Session session, UpfSelection.Choice path, List<Instances.Use> uses) {}

    /** Sessions that are alike in this get the same path for as long as it has room. */
    private record Likeness(int cell, Demand demand) {}

    private final CoverProblem cover;
    private final boolean[] open;
    private final Instances instances;
    private final long[] arcKbps;
    private final @Nullable Placed[] placed;
    private final Map<Likeness, UpfSelection.Choice> lastPaths = new HashMap<>();
    private final Set<Likeness> hopeless = new HashSet<>();
    private boolean compacted;

    /** It opens further pools in the array that it is given. */
    SessionPlacer(CoverProblem cover, boolean[] open, Instances instances) {
        this.cover = cover;
        this.open = open;
        this.instances = instances;
        arcKbps = new long[cover.index.routes().arcCount()];
        placed = new Placed[cover.problem.sessions().size()];
    }

    /** In the order of the problem's sessions, with null for one that has no place. */
    @Nullable
    Placed[] placeAll() {
        List<Session> sessions = cover.problem.sessions();
        IntList displaced = new IntArrayList();
        for (int number = 0; number < placed.length; number++) {
            placed[number] = keep(sessions.get(number));
            if (placed[number] == null) {
                displaced.add(number);
            }
        }
        displaced.sort((a, b) -> Long.compare(slackNanos(sessions.get(a)), slackNanos(sessions.get(b))));
        displaced.forEach(number -> placed[number] = place(sessions.get(number)));
        return placed;
    }

    private long slackNanos(Session session) {
        ChainShape chain = cover.chain(session.demand());
        return session.demand().budgetNanos() - chain.fixedNanos(chain.size() - 1);
    }

    private @Nullable Placed keep(Session session) {
        int[] sites = cover.healthySites(session);
        if (sites == null
                || !session.instances().stream().allMatch(id -> open[cover.poolOf(id)])
                || !instances.canKeep(session.instances(), session.demand().microCpu())) {
            return null;
        }
        // With several paths for each pair, this also finds a route that has room.
        UpfSelection.Choice path = search(session, (function, site) -> sites[function] == site, (chosen, hops) -> 0);
        if (path == null) {
            return null;
        }
        load(path, session.demand().kbps());
        return new Placed(
                session,
                path,
                session.instances().stream()
                        .map(id -> instances.keep(id, session.demand().microCpu()))
                        .toList());
    }

    private @Nullable Placed place(Session session) {
        Demand demand = session.demand();
        Likeness likeness = new Likeness(cover.index.cell(session.cell()), demand);
        UpfSelection.Choice path = lastPaths.get(likeness);
        if (path == null || !linksFit(path, demand.kbps()) || !cpuFits(demand, path.sites())) {
            path = hopeless.contains(likeness) ? null : choose(session);
        }
        if (path == null) {
            hopeless.add(likeness);
            return null;
        }
        lastPaths.put(likeness, path);
        load(path, demand.kbps());
        List<Instances.Use> uses = new ArrayList<>();
        for (int function = 0; function < path.sites().length; function++) {
            int pool = cover.pool(cover.chain(demand).role(function), path.sites()[function]);
            open[pool] = true;
            uses.add(instances.place(pool, demand.microCpu()));
        }
        return new Placed(session, path, uses);
    }

    private UpfSelection.@Nullable Choice choose(Session session) {
        UpfSelection.Choice path = choose(session, false);
        path = path != null ? path : choose(session, true);
        if (path == null && !compacted && cover.servable(cover.index.cell(session.cell()), session.demand())) {
            // Half-empty instances may be all that holds a site's CPU or a role's limit.
            compacted = true;
            for (int pool = 0; pool < cover.pools; pool++) {
                for (boolean shrunk = true; shrunk; ) {
                    shrunk = instances.shrink(pool);
                }
            }
            return choose(session);
        }
        return path;
    }

    private UpfSelection.@Nullable Choice choose(Session session, boolean mayOpen) {
        Demand demand = session.demand();
        ChainShape chain = cover.chain(demand);
        int cell = cover.index.cell(session.cell());
        UpfSelection.Choice path = search(
                session,
                (function, site) -> {
                    int pool = cover.pool(chain.role(function), site);
                    return (mayOpen || open[pool])
                            && demand.microCpu() <= cover.role(pool).microCpu()
                            && (instances.hasRoom(pool, demand.microCpu()) || instances.canGrow(pool));
                },
                (sites, hopNanos) -> cpuFits(demand, sites)
                        ? cover.riskNanos(cell, demand, sites, hopNanos) + cover.asNanos(openingPrice(chain, sites))
                        : PROHIBITIVE_NANOS);
        return path != null && cpuFits(demand, path.sites()) ? path : null;
    }

    private double openingPrice(ChainShape chain, int[] sites) {
        double price = 0;
        for (int function = 0; function < sites.length; function++) {
            int site = sites[function];
            int pool = cover.pool(chain.role(function), site);
            if (!open[pool]) {
                boolean active = IntStream.iterate(site, other -> other < cover.pools, other -> other + cover.sites)
                        .anyMatch(other -> open[other]);
                price += cover.runningPrice(pool) + (active ? 0 : cover.activationPrice(site));
            }
        }
        return price;
    }

    private boolean cpuFits(Demand demand, int[] sites) {
        ChainShape chain = cover.chain(demand);
        IntList full = new IntArrayList(0);
        for (int function = 0; function < sites.length; function++) {
            int pool = cover.pool(chain.role(function), sites[function]);
            if (!instances.hasRoom(pool, demand.microCpu())) {
                full.add(pool);
            }
        }
        return full.isEmpty() || instances.canGrow(full.toIntArray());
    }

    private boolean linksFit(UpfSelection.Choice path, long kbps) {
        load(path, kbps);
        boolean fit = Arrays.stream(path.routes())
                .allMatch(route -> IntStream.range(0, route.hops())
                        .map(route::arc)
                        .allMatch(arc -> arcKbps[arc] <= cover.index.routes().capacityKbps(arc)));
        load(path, -kbps);
        return fit;
    }

    private void load(UpfSelection.Choice path, long kbps) {
        for (Route route : path.routes()) {
            for (int hop = 0; hop < route.hops(); hop++) {
                arcKbps[route.arc(hop)] += kbps;
            }
        }
    }

    private UpfSelection.@Nullable Choice search(
            Session session, UpfSelection.Supply room, ToLongBiFunction<int[], long[]> surcharge) {
        int source = cover.index.cellNode(cover.index.cell(session.cell()));
        return cover.selection.cheapest(
                source, cover.chain(session.demand()), session.demand(), new UpfSelection.Supply() {
                    @Override
                    public boolean hasRoom(int function, int site) {
                        return room.hasRoom(function, site);
                    }

                    @Override
                    public long[] arcKbps() {
                        return arcKbps;
                    }

                    @Override
                    public long surchargeNanos(int[] sites, long[] hopNanos) {
                        return surcharge.applyAsLong(sites, hopNanos);
                    }
                });
    }
}
