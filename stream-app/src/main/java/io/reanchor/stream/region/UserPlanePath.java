package io.reanchor.stream.region;

import io.reanchor.model.Chain;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.model.route.Route;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A session's place: for each function, its instance and the route into it. */
final class UserPlanePath {
    final RunningInstance[] instances;

    /** Null where no path leads there. */
    final @Nullable Route[] routes;

    /** Why no traffic gets through, after a failure. A plan clears it, as does the return of what failed. */
    @Nullable
    String outage;

    UserPlanePath(RunningInstance[] instances, @Nullable Route[] routes) {
        this.instances = instances;
        this.routes = routes;
    }

    /** Takes each of the given paths that the network allows from this cell, and the shortest for the other hops. */
    static UserPlanePath routed(
            NetworkIndex index, ChainShape chain, int cell, RunningInstance[] instances, List<List<String>> paths) {
        UserPlanePath path = new UserPlanePath(instances, new Route[instances.length]);
        for (int function = 0; function < instances.length; function++) {
            int after = chain.after(function);
            int source = after == Chain.CELL ? index.cellNode(cell) : instances[after].site;
            int site = instances[function].site;
            Route given = function < paths.size() && !paths.get(function).isEmpty()
                    ? index.allowedRoute(source, site, paths.get(function))
                    : null;
            path.routes[function] = given != null ? given : index.routes().shortest(source, site);
            if (instances[function].failed) {
                path.outage = "site " + instances[function].instance.site() + " has failed";
            }
        }
        return path;
    }

    /** The one-way delay of each hop, or null if one has no path. */
    long @Nullable [] hopNanos() {
        long[] delays = new long[routes.length];
        for (int function = 0; function < routes.length; function++) {
            Route route = routes[function];
            if (route == null) {
                return null;
            }
            delays[function] = route.delayNanos();
        }
        return delays;
    }

    boolean cutByLink() {
        return outage != null && Arrays.stream(instances).noneMatch(instance -> instance.failed);
    }

    int[] sites() {
        int[] sites = new int[instances.length];
        Arrays.setAll(sites, function -> instances[function].site);
        return sites;
    }

    List<String> instanceIds() {
        return describe(running -> running.instance.id());
    }

    List<String> siteIds() {
        return describe(running -> running.instance.site());
    }

    private List<String> describe(Function<RunningInstance, String> name) {
        String[] names = new String[instances.length];
        Arrays.setAll(names, function -> name.apply(instances[function]));
        return List.of(names);
    }

    /** The paths as a plan lists them: none at all if every hop takes its shortest. */
    List<List<String>> detours(NetworkIndex index) {
        if (index.network().pathsPerPair() == 1) {
            return List.of();
        }
        List<List<String>> paths = new ArrayList<>();
        for (int function = 0; function < routes.length; function++) {
            Route route = routes[function];
            List<String> nodes = route == null ? List.of() : index.nodeIds(route);
            Route shortest = route == null ? null : index.routes().shortest(route.source(), instances[function].site);
            paths.add(shortest == null || nodes.equals(index.nodeIds(shortest)) ? List.of() : nodes);
        }
        return paths.stream().allMatch(List::isEmpty) ? List.of() : paths;
    }
}
