package io.reanchor.cli.data;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Cell;
import io.reanchor.model.Chain;
import io.reanchor.model.Demand;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Units;
import io.reanchor.model.file.Faults;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.model.route.Routes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Warns of what a valid network can never do, however empty its sites and links are. */
final class Reach {
    /** The search needs the paths between all pairs of sites. */
    private static final int MOST_SITES = 1_000;

    private static final int MOST_STEPS = 200_000;
    private static final int NAMED = 5;

    private final Network network;
    private final NetworkIndex index;
    private final Faults faults;
    private final Map<String, List<Link>> accessLinks = new HashMap<>();
    private final Map<List<Object>, Long> leastFromNode = new HashMap<>();

    Reach(Network network, Faults faults) {
        this.network = network;
        this.faults = faults;
        index = new NetworkIndex(network);
        for (Link link : network.links()) {
            if ((index.cell(link.a()) == NetworkIndex.NONE) != (index.cell(link.b()) == NetworkIndex.NONE)) {
                boolean cellFirst = index.cell(link.a()) != NetworkIndex.NONE;
                Link outward = cellFirst ? link : new Link(link.b(), link.a(), link.delayNanos(), link.kbps());
                accessLinks
                        .computeIfAbsent(outward.a(), cell -> new ArrayList<>())
                        .add(outward);
            }
        }
        warn(
                "cell",
                network.cells().stream().map(Cell::id).filter(cell -> !accessLinks.containsKey(cell)),
                "no link leads to a site");
        Set<String> linked = network.links().stream()
                .flatMap(link -> Stream.of(link.a(), link.b()))
                .collect(Collectors.toSet());
        warn(
                "site",
                network.sites().stream().map(Site::id).filter(site -> !linked.contains(site)),
                "no link leads anywhere");
        warn(
                "role",
                network.roles().stream()
                        .filter(role -> network.sites().stream().noneMatch(site -> site.canHost(role)))
                        .map(Role::name),
                "no site may and can run an instance");
        if (index.siteCount() > MOST_SITES) {
            faults.warning(0, "latency budgets are not checked on more than " + MOST_SITES + " sites");
        }
    }

    void checkEveryChain(long budgetNanos) {
        for (Chain chain : network.chains()) {
            warn(
                    "cell",
                    network.cells().stream().map(Cell::id).filter(cell -> isHopeless(cell, chain.name(), budgetNanos)),
                    "the chain " + Spelling.quoted(chain.name()) + " can never meet a budget of "
                            + Wording.number(Units.micros(budgetNanos)) + " us");
        }
    }

    void checkSessions(List<Session> sessions) {
        warn(
                "session",
                sessions.stream()
                        .filter(session -> isHopeless(
                                session.cell(),
                                session.demand().chain(),
                                session.demand().budgetNanos()))
                        .map(Session::id),
                "no placement can meet the latency budget from the present cell");
        warn(
                "session",
                sessions.stream()
                        .filter(session -> isTooLarge(session.demand()))
                        .map(Session::id),
                "the cpu is more than a whole instance has");
    }

    private boolean isTooLarge(Demand demand) {
        ChainShape chain = requireNonNull(index.chain(demand.chain()));
        return IntStream.range(0, chain.size())
                .anyMatch(function -> demand.microCpu()
                        > network.roles().get(chain.role(function)).microCpu());
    }

    private boolean isHopeless(String cell, String chain, long budgetNanos) {
        List<Link> links = accessLinks.getOrDefault(cell, List.of());
        if (links.isEmpty() || index.siteCount() > MOST_SITES) {
            return false;
        }
        // Cells with one link share their site's search.
        int node = index.node(links.size() == 1 ? links.get(0).b() : cell);
        long access = links.size() == 1 ? ChainShape.roundTripNanos(links.get(0).delayNanos()) : 0;
        return access
                        + leastFromNode.computeIfAbsent(
                                List.of(node, chain),
                                key -> new Search(requireNonNull(index.chain(chain)), node).least())
                > budgetNanos;
    }

    private void warn(String noun, Stream<String> ids, String fault) {
        List<String> all = ids.toList();
        if (!all.isEmpty()) {
            faults.warning(
                    0,
                    "for " + Wording.count(all.size(), noun) + ", " + fault + ": "
                            + all.stream().limit(NAMED).map(Spelling::quoted).collect(Collectors.joining(", "))
                            + (all.size() > NAMED ? " and more" : ""));
        }
    }

    /** Branch and bound over the sites of a chain's functions, nearest first. */
    private final class Search {
        private final ChainShape chain;
        private final int source;
        private final int[] sites;
        private final long[] travelNanos;
        private long best = Routes.UNREACHABLE;
        private int steps;

        Search(ChainShape chain, int source) {
            this.chain = chain;
            this.source = source;
            sites = new int[chain.size()];
            travelNanos = new long[chain.size()];
        }

        /** The least latency, or 0 if the search is too long to say. */
        long least() {
            place(
                    0,
                    IntStream.range(0, chain.size())
                            .mapToLong(chain::fixedNanos)
                            .max()
                            .orElse(0));
            return steps > MOST_STEPS ? 0 : best;
        }

        private void place(int function, long latency) {
            if (function == chain.size()) {
                best = latency;
                return;
            }
            int after = chain.after(function);
            int from = after == Chain.CELL ? source : sites[after];
            for (int site : candidates(function, from)) {
                sites[function] = site;
                travelNanos[function] = (after == Chain.CELL ? 0 : travelNanos[after])
                        + index.routes().delayNanos(from, site);
                long slowest = Math.max(latency, chain.latencyNanos(function, travelNanos[function]));
                if (slowest >= best || steps > MOST_STEPS) {
                    return;
                }
                place(function + 1, slowest);
            }
        }

        private List<Integer> candidates(int function, int from) {
            Role role = network.roles().get(chain.role(function));
            steps += index.siteCount();
            return IntStream.range(0, index.siteCount())
                    .filter(site -> network.sites().get(site).canHost(role))
                    .filter(site -> IntStream.range(0, function)
                            .noneMatch(other -> chain.apart(function, other) && sites[other] == site))
                    .boxed()
                    .sorted(Comparator.comparingLong(site -> index.routes().delayNanos(from, site)))
                    .toList();
        }
    }
}
