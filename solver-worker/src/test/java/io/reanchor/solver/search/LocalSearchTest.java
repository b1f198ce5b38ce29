package io.reanchor.solver.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.Site;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.solver.RingCity;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SearchLimit;
import io.reanchor.solver.core.WorkMeter;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LocalSearchTest {
    @Test
    void sessionsWhoseNearestSiteIsTooSmallForAnInstanceArePlacedToo() {
        Problem ring = RingCity.of(10, 1);
        Network full = ring.network();
        List<Site> sites = full.sites().stream()
                .map(site -> Set.of("s0", "s5").contains(site.id()) ? site : site.withMicroCpu(1))
                .toList();
        Network network =
                new Network("ring", 500_000, 100_000, 1, full.roles(), List.of(), sites, full.cells(), full.links());
        IndexedProblem indexed = new IndexedProblem(
                new Problem(network, ring.weights(), List.of(), ring.sessions()), new NetworkIndex(network));
        LocalSearch search = new LocalSearch(
                new SearchSpace(indexed, 1, new WorkMeter(new SearchLimit(null, 0, () -> false))), new PlanLog());

        search.start(true);

        assertThat(IntStream.range(0, 10).mapToObj(search::placement)).doesNotContainNull();
        assertThat(search.cost()).isCloseTo(RingCity.optimum(), within(1e-12));
    }
}
