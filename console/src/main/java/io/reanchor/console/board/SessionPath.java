package io.reanchor.console.board;

import io.reanchor.model.Chain;
import io.reanchor.model.Network;
import io.reanchor.model.Role;
import io.reanchor.model.Units;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.model.route.Route;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A session with the round trip of each of its branches, hop by hop. It has no branches without a working place. */
public record SessionPath(SessionTable.Listed session, List<Branch> branches) {

    /** From the radio to the data network. The steps add up to the latency. */
    public record Branch(double latencyUs, List<Hop> steps) {}

    /**
     * One share of the round trip.
     *
     * @param kind radio, path (with its nodes), function (with its instance, role and site) or data-network
     */
    public record Hop(
            String kind,
            double us,
            @Nullable List<String> nodes,
            @Nullable String instance,
            @Nullable String role,
            @Nullable String site) {
        private static Hop fixed(String kind, long nanos) {
            return new Hop(kind, Units.micros(nanos), null, null, null, null);
        }
    }

    public static SessionPath of(SessionTable.Listed session, NetworkIndex index) {
        ChainShape chain = index.chain(session.chain());
        List<Route> routes = chain == null ? List.of() : routes(session, chain, index);
        if (chain == null || routes.isEmpty()) {
            return new SessionPath(session, List.of());
        }
        List<Branch> branches = IntStream.range(0, chain.size())
                .filter(function -> IntStream.range(0, chain.size()).noneMatch(next -> chain.after(next) == function))
                .mapToObj(leaf -> branch(leaf, session, chain, routes, index))
                .toList();
        return new SessionPath(session, branches);
    }

    /** The route into each function; none if the session names something that this version of the network lacks. */
    private static List<Route> routes(SessionTable.Listed session, ChainShape chain, NetworkIndex index) {
        int cell = index.cell(session.cell());
        int[] sites = session.sites().stream().mapToInt(index::site).toArray();
        if (session.latencyUs() == null
                || cell == NetworkIndex.NONE
                || sites.length != chain.size()
                || Arrays.stream(sites).anyMatch(site -> site == NetworkIndex.NONE)) {
            return List.of();
        }
        List<Route> routes = new ArrayList<>();
        for (int function = 0; function < chain.size(); function++) {
            int source = index.source(chain, function, cell, sites);
            List<String> detour =
                    function < session.paths().size() ? session.paths().get(function) : List.of();
            Route route = detour.isEmpty()
                    ? index.routes().shortest(source, sites[function])
                    : index.allowedRoute(source, sites[function], detour);
            if (route == null) {
                return List.of();
            }
            routes.add(route);
        }
        return routes;
    }

    private static Branch branch(
            int leaf, SessionTable.Listed session, ChainShape chain, List<Route> routes, NetworkIndex index) {
        Network network = index.network();
        Deque<Hop> steps = new ArrayDeque<>();
        long travelNanos = 0;
        steps.push(Hop.fixed("data-network", network.dataNetworkNanos()));
        for (int function = leaf; function != Chain.CELL; function = chain.after(function)) {
            Role role = network.roles().get(chain.role(function));
            Route route = routes.get(function);
            steps.push(new Hop(
                    "function",
                    Units.micros(ChainShape.roundTripNanos(role.processingNanos())),
                    null,
                    session.instances().get(function),
                    role.name(),
                    session.sites().get(function)));
            steps.push(new Hop(
                    "path",
                    Units.micros(ChainShape.roundTripNanos(route.delayNanos())),
                    index.nodeIds(route),
                    null,
                    null,
                    null));
            travelNanos += route.delayNanos();
        }
        steps.push(Hop.fixed("radio", network.ranRttNanos()));
        return new Branch(Units.micros(chain.latencyNanos(leaf, travelNanos)), List.copyOf(steps));
    }
}
