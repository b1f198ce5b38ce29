package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Demand;
import io.reanchor.model.Weights;
import io.reanchor.model.internal.UpfSelection;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.model.route.Routes;
import io.reanchor.stream.policy.Policy;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a session's path among the instances that run and have room. It takes the one with the least routing cost
 * and risk, priced as a plan prices them, so with a risk weight it prefers the path that will serve longest.
 */
final class PathChooser {
    /** Far above any route's delay. */
    private static final long PROHIBITIVE_NANOS = 1_000_000_000_000_000L;

    private final Usage usage;
    private final Weights weights;
    private final Policy policy;
    private final UpfSelection selection;

    PathChooser(Usage usage, Set<String> drainedSites, Weights weights, Policy policy) {
        this.usage = usage;
        this.weights = weights;
        this.policy = policy;
        selection = new UpfSelection(
                usage.index,
                usage.activeSites()
                        .filter(site -> !drainedSites.contains(usage.index.nodeId(site)))
                        .sorted()
                        .toArray());
    }

    /** The session must be on the network, and not counted in the usage. */
    @Nullable
    UserPlanePath cheapest(LiveSession session) {
        return cheapest(session, session.demand, NetworkIndex.NONE);
    }

    /** Gives a session that has no path the cheapest, if there is one. */
    void admitIfUnplaced(LiveSession session) {
        if (session.path == null && session.onNetwork()) {
            session.path = cheapest(session);
        }
        if (session.path != null) {
            session.rejection = null;
        }
    }

    /** The cheapest among the paths that would also serve the session in another cell. */
    @Nullable
    UserPlanePath cheapestAlsoFrom(LiveSession session, int otherCell) {
        UserPlanePath path = cheapest(session, session.demand, otherCell);
        return path != null && serves(session, otherCell, path.sites()) ? path : null;
    }

    /** The same whatever its latency, for a session that would otherwise have no service at all. */
    @Nullable
    UserPlanePath cheapestOverBudget(LiveSession session) {
        return cheapest(session, session.demand.withBudgetNanos(Routes.UNREACHABLE), NetworkIndex.NONE);
    }

    /** Whether these sites would keep the session within its budget in this cell. */
    boolean serves(LiveSession session, int cell, int[] sites) {
        ChainShape chain = session.shape();
        return chain.latencyNanos(usage.index.hopNanos(chain, cell, sites)) <= session.demand.budgetNanos();
    }

    /** Whether instances run within reach of the session, however full they and the links are. */
    boolean covered(LiveSession session) {
        return possible(session.cell, session.shape(), session.demand, (role, site) -> usage.runs(role, site));
    }

    /** Whether a path would meet the demand from this cell, on the sites where instances run and the test holds. */
    boolean possible(int cell, ChainShape chain, Demand demand, RoleAtSite usable) {
        return selection.possible(
                usage.index.cellNode(cell), chain, demand, (function, site) -> usable.test(chain.role(function), site));
    }

    @FunctionalInterface
    interface RoleAtSite {
        boolean test(int role, int site);
    }

    private @Nullable UserPlanePath cheapest(LiveSession session, Demand demand, int otherCell) {
        ChainShape chain = session.shape();
        double nanosPerRisk = nanosPerRisk(demand);
        UpfSelection.Choice choice =
                selection.cheapest(usage.index.cellNode(session.cell), chain, demand, new UpfSelection.Supply() {
                    @Override
                    public boolean hasRoom(int function, int site) {
                        return usage.firstWithRoom(chain.role(function), site, demand.microCpu()) != null;
                    }

                    @Override
                    public long[] arcKbps() {
                        return usage.arcKbps;
                    }

                    @Override
                    public long surchargeNanos(int[] sites, long[] hopNanos) {
                        if (otherCell != NetworkIndex.NONE && !serves(session, otherCell, sites)) {
                            return 2 * PROHIBITIVE_NANOS;
                        }
                        return nanosPerRisk == 0
                                ? 0
                                : Math.round(nanosPerRisk
                                        * policy.riskFrom(session.cell)
                                                .of(
                                                        session.cell,
                                                        chain,
                                                        sites,
                                                        hopNanos,
                                                        session.demand.budgetNanos()));
                    }
                });
        if (choice == null) {
            return null;
        }
        RunningInstance[] instances = new RunningInstance[chain.size()];
        Arrays.setAll(instances, function -> instanceFor(session, function, choice.sites()[function]));
        return new UserPlanePath(instances, choice.routes());
    }

    /** A function that stays on its site stays on its instance. */
    private RunningInstance instanceFor(LiveSession session, int function, int site) {
        RunningInstance present = session.path == null ? null : session.path.instances[function];
        long microCpu = session.demand.microCpu();
        return present != null && present.site == site && present.hasRoomFor(microCpu)
                ? present
                : requireNonNull(usage.firstWithRoom(session.shape().role(function), site, microCpu));
    }

    /** The routing delay that costs as much as being over budget for the whole horizon. */
    private double nanosPerRisk(Demand demand) {
        double weight = policy.settings().riskWeight();
        double routingPrice = weights.routing() * demand.routingCost() / usage.routingScaleNanosPerSession();
        return weight == 0 ? 0 : Math.min((double) PROHIBITIVE_NANOS, weight / routingPrice);
    }
}
