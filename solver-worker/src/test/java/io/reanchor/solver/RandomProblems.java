package io.reanchor.solver;

import io.reanchor.model.Anticipation;
import io.reanchor.model.Cell;
import io.reanchor.model.Chain;
import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Weights;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Problems that use the whole model: odd sizes, unit costs, site roles, custom chains, detours, and a broken start. */
public final class RandomProblems {
    private static final List<String> ROLES = List.of("psa", "i-upf", "mi-upf");
    private static final List<Chain> CUSTOM = List.of(
            new Chain(
                    "deep",
                    List.of(new Chain.Step("i-upf", -1), new Chain.Step("mi-upf", 0), new Chain.Step("psa", 1))),
            new Chain("forked", List.of(new Chain.Step("psa", -1), new Chain.Step("psa", -1))),
            new Chain(
                    "uneven",
                    List.of(new Chain.Step("mi-upf", -1), new Chain.Step("psa", -1), new Chain.Step("i-upf", 0))));

    private final Random random;
    private final boolean tight;

    private RandomProblems(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
        tight = random.nextBoolean();
    }

    /** A problem whose sessions have at most so many functions between them. */
    public static Problem of(long seed, int sites, int functions, int maxPathsPerPair) {
        return new RandomProblems(seed).problem(sites, functions, maxPathsPerPair);
    }

    /** The same problem with every session's CPU set to this. */
    public static Problem withSessionsOfSize(Problem problem, long microCpu) {
        List<Session> sessions = new ArrayList<>();
        for (Session session : problem.sessions()) {
            Demand old = session.demand();
            Demand demand = new Demand(
                    old.chain(), microCpu, old.kbps(), old.budgetNanos(), old.routingCost(), old.reassignmentCost());
            sessions.add(new Session(session.id(), session.device(), session.cell(), demand, session.instances()));
        }
        return new Problem(problem.network(), problem.weights(), problem.instances(), sessions, problem.anticipation());
    }

    private Problem problem(int siteCount, int functions, int maxPathsPerPair) {
        Network network = network(siteCount, functions, maxPathsPerPair);
        List<Instance> instances = IntStream.range(0, random.nextInt(2 + functions / 2))
                .mapToObj(i -> new Instance(
                        "psa-" + i, any(ROLES), any(network.sites()).id()))
                .toList();
        List<Long> sizes =
                any(List.of(List.of(1L, 5L, 10L), List.of(3L, 4L, 6L, 7L), List.of(6L, 7L), List.of(2L, 3L, 11L)));
        List<Session> sessions = new ArrayList<>();
        for (int left = functions; left > 0; ) {
            Chain chain = random.nextInt(3) == 0 ? Chain.DIRECT : any(network.chains());
            left -= chain.steps().size();
            if (left >= 0) {
                Demand demand = new Demand(
                        chain.name(),
                        any(sizes),
                        1 + random.nextInt(3),
                        tight ? 40 + random.nextInt(80) : 80 + random.nextInt(80),
                        cost(),
                        cost());
                String id = "u" + sessions.size();
                sessions.add(new Session(id, id, any(network.cells()).id(), demand, place(chain, instances)));
            }
        }
        // Delays are a few nanoseconds here, so routing needs a large weight to count.
        Weights weights = new Weights(weight(), weight(), weight(), weight(), 3_000 * weight(), weight());
        return new Problem(network, weights, instances, sessions, random.nextBoolean() ? null : anticipation(network));
    }

    private Network network(int siteCount, int functions, int maxPathsPerPair) {
        List<Role> roles = ROLES.stream()
                .map(name -> new Role(
                        name,
                        any(List.of(10L, 10L, 12L)),
                        random.nextInt(5),
                        tight && random.nextInt(3) == 0 ? (Integer) random.nextInt(2 + functions / 3) : null,
                        cost(),
                        cost(),
                        cost()))
                .toList();
        List<Site> sites = IntStream.range(0, siteCount)
                .mapToObj(i -> new Site(
                        "s" + i,
                        null,
                        tight ? 6L * random.nextInt(4 + 2 * functions / siteCount) : 12L * functions,
                        random.nextInt(5) == 0 ? List.of(any(ROLES), "psa") : null,
                        cost(),
                        cost()))
                .toList();
        List<Cell> cells =
                IntStream.range(0, 3).mapToObj(i -> Cell.of("c" + i, null)).toList();
        List<Link> links = new ArrayList<>();
        for (int site = 0; site < siteCount; site++) {
            for (int other = 0; other < site; other++) {
                if (random.nextInt(siteCount) < 3 && random.nextInt(8) > 0) {
                    links.add(link("s" + site, "s" + other, functions));
                }
            }
        }
        cells.forEach(cell -> random.ints(1 + random.nextInt(2), 0, siteCount)
                .distinct()
                .forEach(site -> links.add(link(cell.id(), "s" + site, 2 * functions))));
        return new Network("random", 10, 2, 1 + random.nextInt(maxPathsPerPair), roles, CUSTOM, sites, cells, links);
    }

    private Link link(String a, String b, int functions) {
        return new Link(a, b, 1 + random.nextInt(20), random.nextBoolean() ? 1_000 : 1 + random.nextInt(functions));
    }

    private List<String> place(Chain chain, List<Instance> instances) {
        List<String> ids = new ArrayList<>();
        for (Chain.Step step : chain.steps()) {
            List<Instance> fitting = instances.stream()
                    .filter(instance -> instance.role().equals(step.role()))
                    .toList();
            if (fitting.isEmpty()) {
                return List.of();
            }
            ids.add(any(fitting).id());
        }
        return ids;
    }

    private Anticipation anticipation(Network network) {
        return new Anticipation(
                3 * weight(),
                network.cells().stream()
                        .skip(1)
                        .map(from -> new Anticipation.Outlook(
                                List.of(from.id()),
                                network.cells().stream()
                                        .map(to -> new Anticipation.Share(to.id(), random.nextInt(4) / 10.0))
                                        .toList()))
                        .toList());
    }

    private double weight() {
        return any(List.of(0.0, 0.1, 0.2, 0.2, 0.5));
    }

    private double cost() {
        return any(List.of(1.0, 1.0, 1.0, 0.5, 4.0));
    }

    private <T> T any(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }
}
