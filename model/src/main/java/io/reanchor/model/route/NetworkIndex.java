package io.reanchor.model.route;

import io.reanchor.model.Cell;
import io.reanchor.model.Chain;
import io.reanchor.model.Network;
import io.reanchor.model.Role;
import io.reanchor.model.Site;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the parts of a valid network, in the order of its lists. Sites and cells are both <em>nodes</em>: a
 * site's node is its own number, and the cells follow. Look-ups by id give {@link #NONE} for an unknown id. Safe to
 * share between threads.
 */
public final class NetworkIndex {
    public static final int NONE = -1;

    private final Network network;
    private final Object2IntOpenHashMap<String> sites;
    private final Object2IntOpenHashMap<String> cells;
    private final Object2IntOpenHashMap<String> roles;
    private final Map<String, ChainShape> chains = new HashMap<>();
    private final Routes routes;

    public NetworkIndex(Network network) {
        this.network = network;
        sites = numbered(network.sites(), Site::id);
        cells = numbered(network.cells(), Cell::id);
        roles = numbered(network.roles(), Role::name);
        network.chains().forEach(chain -> chains.put(chain.name(), new ChainShape(chain, network)));
        routes = new Routes(new Graph(network));
    }

    private static <T> Object2IntOpenHashMap<String> numbered(List<T> items, Function<T, String> id) {
        Object2IntOpenHashMap<String> numbers = new Object2IntOpenHashMap<>(items.size());
        numbers.defaultReturnValue(NONE);
        for (int i = 0; i < items.size(); i++) {
            numbers.put(id.apply(items.get(i)), i);
        }
        return numbers;
    }

    public Network network() {
        return network;
    }

    public Routes routes() {
        return routes;
    }

    public int siteCount() {
        return network.sites().size();
    }

    public int cellCount() {
        return network.cells().size();
    }

    public int site(String id) {
        return sites.getInt(id);
    }

    public int cell(String id) {
        return cells.getInt(id);
    }

    public int role(String name) {
        return roles.getInt(name);
    }

    public @Nullable ChainShape chain(String name) {
        return chains.get(name);
    }

    public int cellNode(int cell) {
        return siteCount() + cell;
    }

    public int node(String id) {
        int cell = cell(id);
        return cell == NONE ? site(id) : cellNode(cell);
    }

    public String nodeId(int node) {
        return node < siteCount()
                ? network.sites().get(node).id()
                : network.cells().get(node - siteCount()).id();
    }

    /** The node that feeds a function, given the session's cell and the site of each earlier function. */
    public int source(ChainShape chain, int function, int cell, int[] functionSites) {
        int after = chain.after(function);
        return after == Chain.CELL ? cellNode(cell) : functionSites[after];
    }

    /** The one-way delay of the shortest path into each function, for a session in this cell on these sites. */
    public long[] hopNanos(ChainShape chain, int cell, int[] functionSites) {
        long[] delays = new long[chain.size()];
        Arrays.setAll(
                delays,
                function -> routes.delayNanos(source(chain, function, cell, functionSites), functionSites[function]));
        return delays;
    }

    /** The node ids along a route, from its source to its site. */
    public List<String> nodeIds(Route route) {
        List<String> ids = new ArrayList<>(route.hops() + 1);
        ids.add(nodeId(route.source()));
        for (int hop = 0; hop < route.hops(); hop++) {
            ids.add(nodeId(routes.head(route.arc(hop))));
        }
        return ids;
    }

    /** The route from a node to a site through exactly these node ids, or null if a hop may not take it. */
    public @Nullable Route allowedRoute(int source, int site, List<String> nodeIds) {
        return routes.allowed(source, site).stream()
                .filter(route -> nodeIds(route).equals(nodeIds))
                .findFirst()
                .orElse(null);
    }
}
