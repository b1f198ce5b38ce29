package io.reanchor.solver.cover;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Anticipation;
import io.reanchor.model.Cover;
import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.check.Risk;
import io.reanchor.model.check.Scales;
import io.reanchor.model.internal.DemandMix;
import io.reanchor.model.internal.UpfSelection;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem with a {@link Cover}, by number and with its prices. A <em>pool</em> is the instances of one role on one
 * site, and is <em>open</em> if it has at least one. Not safe to share between threads.
 */
final class CoverProblem {
    final Problem problem;
    final NetworkIndex index;
    final Cover cover;
    final Scales scales;
    final Risk risk;
    final UpfSelection selection;
    final List<DemandMix.Kind> kinds;
    final int sites;
    final int pools;

    /** The instances of each pool now. A pool that its site can no longer host has none. */
    final int[] running;

    private final Map<String, Integer> poolOfInstance = new HashMap<>();

    CoverProblem(Problem problem, NetworkIndex index) {
        this.problem = problem;
        this.index = index;
        cover = requireNonNull(problem.cover());
        scales = Scales.of(problem, index);
        risk = new Risk(index, problem.anticipation());
        sites = index.siteCount();
        pools = sites * problem.network().roles().size();
        selection = new UpfSelection(
                index,
                IntStream.range(0, sites)
                        .filter(site -> site(site).microCpu() > 0)
                        .toArray());
        kinds = DemandMix.of(problem.sessions().stream().map(Session::demand));
        running = new int[pools];
        for (Instance instance : problem.instances()) {
            int role = index.role(instance.role());
            int site = index.site(instance.site());
            if (role != NetworkIndex.NONE && site != NetworkIndex.NONE && allowed(pool(role, site))) {
                poolOfInstance.put(instance.id(), pool(role, site));
                running[pool(role, site)]++;
            }
        }
    }

    int pool(int role, int site) {
        return role * sites + site;
    }

    int roleOf(int pool) {
        return pool / sites;
    }

    int siteOf(int pool) {
        return pool % sites;
    }

    /** {@link NetworkIndex#NONE} for an instance that cannot stay. */
    int poolOf(String instanceId) {
        return poolOfInstance.getOrDefault(instanceId, NetworkIndex.NONE);
    }

    Site site(int site) {
        return problem.network().sites().get(site);
    }

    Role role(int pool) {
        return problem.network().roles().get(roleOf(pool));
    }

    boolean allowed(int pool) {
        return site(siteOf(pool)).canHost(role(pool));
    }

    ChainShape chain(Demand demand) {
        return requireNonNull(index.chain(demand.chain()));
    }

    /** Whether any plan could serve the demand from this cell, with every site open and empty. */
    boolean servable(int cell, Demand demand) {
        ChainShape chain = chain(demand);
        return selection.possible(
                index.cellNode(cell),
                chain,
                demand,
                (function, site) -> allowed(pool(chain.role(function), site))
                        && demand.microCpu()
                                <= role(pool(chain.role(function), site)).microCpu());
    }

    /** The sites of a session's functions, if it has a place that it can keep: within budget, and apart where it must be. */
    int @Nullable [] healthySites(Session session) {
        ChainShape chain = chain(session.demand());
        if (session.instances().size() != chain.size()) {
            return null;
        }
        int[] found = new int[chain.size()];
        for (int function = 0; function < found.length; function++) {
            int pool = poolOf(session.instances().get(function));
            if (pool == NetworkIndex.NONE || roleOf(pool) != chain.role(function)) {
                return null;
            }
            found[function] = siteOf(pool);
            for (int earlier = 0; earlier < function; earlier++) {
                if (found[earlier] == found[function] && chain.apart(function, earlier)) {
                    return null;
                }
            }
        }
        return serves(index.cell(session.cell()), session.demand(), found) ? found : null;
    }

    boolean serves(int cell, Demand demand, int[] functionSites) {
        ChainShape chain = chain(demand);
        return chain.latencyNanos(index.hopNanos(chain, cell, functionSites)) <= demand.budgetNanos();
    }

    double activationPrice(int site) {
        return problem.weights().activation() * site(site).activationCost() / scales.activation();
    }

    /** Of one instance. */
    double runningPrice(int pool) {
        return problem.weights().running()
                * role(pool).runningCost()
                * site(siteOf(pool)).runningCostFactor()
                / scales.running();
    }

    double deploymentPrice(int pool) {
        return problem.weights().deployment() * role(pool).deploymentCost() / scales.deployment();
    }

    double movePrice(Demand demand) {
        return problem.weights().reassignment() * demand.reassignmentCost() / scales.sessions();
    }

    /** For one session and one nanosecond. It is never 0, so that other prices can be put as delays. */
    double routingPrice() {
        return Math.max(problem.weights().routing(), 1e-6) / scales.routingNanos();
    }

    /** For one session that would be over budget for the whole horizon. */
    double riskPrice() {
        Anticipation anticipation = problem.anticipation();
        return anticipation == null ? 0 : anticipation.weight() / scales.sessions();
    }

    /** A price as the delay that costs as much. */
    long asNanos(double price) {
        return Math.round(Math.min(1e14, price / routingPrice()));
    }

    /** A session's risk on these sites, as a delay. */
    long riskNanos(int cell, Demand demand, int[] functionSites, long[] hopNanos) {
        return asNanos(riskPrice() * risk.of(cell, chain(demand), functionSites, hopNanos, demand.budgetNanos()));
    }
}
