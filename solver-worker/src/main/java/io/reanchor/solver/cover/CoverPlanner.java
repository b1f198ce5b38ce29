package io.reanchor.solver.cover;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Cover;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Placement.Rejection;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.model.Units;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.model.route.Route;
import io.reanchor.solver.cover.SessionPlacer.Placed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the plan for a problem with a {@link Cover}. It chooses the pools to keep open, places the sessions on them
 * while moving as few as it can, and then gives each pool the instances for its load and for the sessions to come.
 */
public final class CoverPlanner {
    /** An instance that runs stays until its pool can do without it by this much, so that it does not come and go. */
    private static final double HYSTERESIS_INSTANCES = 0.1;

    /**
     * A valid placement.
     *
     * @param crowdedOut how many of its rejected sessions only lacked room, so that another packing might serve them
     */
    public record Result(Placement placement, int crowdedOut) {}

    private final CoverProblem cover;
    private final Instances instances;

    private CoverPlanner(Problem problem, NetworkIndex index) {
        cover = new CoverProblem(problem, index);
        instances = new Instances(cover);
    }

    /**
     * The same arguments give the same plan, unless it is stopped.
     *
     * @param keepPlaced whether every healthy session must stay on its instances
     * @param stop ends the search over pools early. The rest always runs
     */
    public static Result plan(
            Problem problem, NetworkIndex index, boolean keepPlaced, long seed, BooleanSupplier stop) {
        CoverPlanner planner = new CoverPlanner(problem, index);
        return planner.complete(PoolSearch.run(planner.cover, keepPlaced, seed, stop), keepPlaced);
    }

    private Result complete(boolean[] open, boolean keepPlaced) {
        @Nullable Placed[] places = new SessionPlacer(cover, open, instances).placeAll();
        List<Placed> placed = Arrays.stream(places).filter(Objects::nonNull).toList();
        resize(open, Headroom.microCpu(cover, open, instances, placed), keepPlaced);

        List<Rejection> rejected = new ArrayList<>();
        int crowdedOut = 0;
        for (int number = 0; number < places.length; number++) {
            Session session = cover.problem.sessions().get(number);
            if (places[number] == null) {
                boolean servable = cover.servable(cover.index.cell(session.cell()), session.demand());
                crowdedOut += servable ? 1 : 0;
                rejected.add(new Rejection(
                        session.id(),
                        servable
                                ? "the sites and links within reach of " + session.cell() + " have no room for it"
                                : "no sites can serve its chain "
                                        + session.demand().chain() + " from " + session.cell() + " within "
                                        + Units.micros(session.demand().budgetNanos()) + " us"));
            }
        }
        return new Result(
                new Placement(
                        instances.all(), placed.stream().map(this::assignment).toList(), rejected, instances.empty()),
                crowdedOut);
    }

    /** Where CPU or instances run out, the pool with the least of its headroom grows first. */
    private void resize(boolean[] open, double[] headroomMicroCpu, boolean keepPlaced) {
        int[] wanted = new int[cover.pools];
        for (int pool = 0; pool < cover.pools; pool++) {
            double needed = (instances.loadMicroCpu(pool) + headroomMicroCpu[pool])
                    / cover.role(pool).microCpu();
            int kept = Math.min(cover.running[pool], (int) Math.ceil(needed + HYSTERESIS_INSTANCES));
            wanted[pool] = open[pool] ? Math.max(kept, (int) Math.ceil(needed)) : 0;
            for (boolean shrunk = !keepPlaced; shrunk && instances.count(pool) > wanted[pool]; ) {
                shrunk = instances.shrink(pool);
            }
        }
        Queue<Integer> neediest = new PriorityQueue<>(Comparator.<Integer>comparingDouble(
                        pool -> (instances.count(pool) * cover.role(pool).microCpu() - instances.loadMicroCpu(pool))
                                / headroomMicroCpu[pool])
                .thenComparing(Comparator.naturalOrder()));
        IntStream.range(0, cover.pools).forEach(neediest::add);
        for (Integer pool; (pool = neediest.poll()) != null; ) {
            if (instances.count(pool) < wanted[pool] && instances.canGrow(pool)) {
                instances.grow(pool);
                neediest.add(pool);
            }
        }
    }

    private Assignment assignment(Placed placed) {
        Route[] routes = placed.path().routes();
        List<List<String>> detours = IntStream.range(0, cover.problem.network().pathsPerPair() > 1 ? routes.length : 0)
                .mapToObj(function -> {
                    Route shortest = requireNonNull(cover.index
                            .routes()
                            .shortest(routes[function].source(), placed.path().sites()[function]));
                    List<String> nodes = cover.index.nodeIds(routes[function]);
                    return nodes.equals(cover.index.nodeIds(shortest)) ? List.<String>of() : nodes;
                })
                .toList();
        return new Assignment(
                placed.session().id(),
                placed.uses().stream().map(Instances.Use::instanceId).toList(),
                detours.stream().allMatch(List::isEmpty) ? List.of() : detours);
    }
}
