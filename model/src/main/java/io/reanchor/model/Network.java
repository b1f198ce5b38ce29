package io.reanchor.model;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * One region's cells, sites and links.
 *
 * @param customChains the chains that this network adds to, or puts in place of, the standard ones
 * @param pathsPerPair how many of the shortest paths a hop may choose from
 */
public record Network(
        String name,
        long ranRttNanos,
        long dataNetworkNanos,
        int pathsPerPair,
        List<Role> roles,
        List<Chain> customChains,
        List<Site> sites,
        List<Cell> cells,
        List<Link> links) {

    public Network {
        roles = List.copyOf(roles);
        customChains = List.copyOf(customChains);
        sites = List.copyOf(sites);
        cells = List.copyOf(cells);
        links = List.copyOf(links);
    }

    /** The chains that a session may ask for: the standard ones whose roles exist here, then the custom ones. */
    public List<Chain> chains() {
        Set<String> known = roles.stream().map(Role::name).collect(Collectors.toSet());
        Map<String, Chain> byName = new LinkedHashMap<>();
        Chain.STANDARD.stream()
                .filter(chain -> chain.steps().stream().allMatch(step -> known.contains(step.role())))
                .forEach(chain -> byName.put(chain.name(), chain));
        customChains.forEach(chain -> byName.put(chain.name(), chain));
        return List.copyOf(byName.values());
    }

    /** The same network with these sites hosting nothing. They still forward traffic. */
    public Network withSitesDown(Collection<String> siteIds) {
        List<Site> changed = sites.stream()
                .map(site -> siteIds.contains(site.id()) ? site.withMicroCpu(0) : site)
                .toList();
        return with(changed, links);
    }

    /** The same network with other sites and links. */
    public Network with(List<Site> newSites, List<Link> newLinks) {
        return new Network(
                name, ranRttNanos, dataNetworkNanos, pathsPerPair, roles, customChains, newSites, cells, newLinks);
    }
}
