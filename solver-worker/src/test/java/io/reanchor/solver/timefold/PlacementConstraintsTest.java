package io.reanchor.solver.timefold;

import static org.assertj.core.api.Assertions.assertThat;

import ai.timefold.solver.core.api.score.buildin.hardmediumsoftlong.HardMediumSoftLongScore;
import ai.timefold.solver.core.api.solver.SolutionManager;
import ai.timefold.solver.core.api.solver.SolverFactory;
import io.reanchor.model.Anticipation;
import io.reanchor.model.Cell;
import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Weights;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SearchLimit;
import io.reanchor.solver.core.WorkMeter;
import io.reanchor.solver.pooled.BatchPlacement;
import io.reanchor.solver.pooled.Batching;
import io.reanchor.solver.pooled.SessionBatch;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Sites a, b and c lie on a line, 30 us apart. Four sessions of 1.5 CPU and 10 Mbit/s are 10 us from a, where one psa
 * serves the first three; the fourth is relayed and has no place yet. Every weight is 1, and at most 2 psa and 3 i-upf
 * may run. A placement is written as each session's sites, with - for a rejection. Each function has an instance of its own, but where
 * its site is in capitals it has none.
 */
class PlacementConstraintsTest {
    private static final SolutionManager<PlacementSolution, HardMediumSoftLongScore> SCORING =
            SolutionManager.create(SolverFactory.<PlacementSolution>create(LateAcceptance.config()));

    private static final Network LINE = new Network(
            "line",
            500_000,
            100_000,
            1,
            List.of(new Role("psa", 2_000_000, 50_000, 2, 1, 1, 1), new Role("i-upf", 2_000_000, 50_000, 3, 1, 1, 1)),
            List.of(),
            List.of(
                    Site.of("a", null, 5_000_000),
                    Site.of("b", null, 8_000_000),
                    new Site("c", null, 8_000_000, List.of("i-upf"), 1, 1)),
            List.of(Cell.of("at-a", null), Cell.of("at-c", null)),
            List.of(
                    new Link("at-a", "a", 10_000, 100_000),
                    new Link("at-c", "c", 10_000, 100_000),
                    new Link("a", "b", 30_000, 25_000),
                    new Link("b", "c", 30_000, 25_000)));

    private static final Problem PROBLEM = new Problem(
            LINE,
            new Weights(1, 1, 1, 1, 1, 1),
            List.of(new Instance("p", "psa", "a")),
            List.of(
                    session("u", "direct", 800_000, "p"),
                    session("v", "direct", 801_000, "p"),
                    session("w", "direct", 802_000, "p"),
                    session("x", "relayed", 950_000)),
            new Anticipation(
                    1,
                    List.of(new Anticipation.Outlook(List.of("at-a"), List.of(new Anticipation.Share("at-c", 0.5))))));

    @ParameterizedTest
    @CsvSource({
        "instance CPU,   a A - -,  1000000", // 3 CPU on an instance of 2
        "instance CPU,   a a - -,  0",
        "site CPU,       a a a -,  1000000", // three instances take 6 CPU of 5
        "site CPU,       a a b -,  0",
        "site roles,     c c - -,  2",
        "site roles,     - - - cb, 0",
        "link bandwidth, b b b -,  5000", // 30 Mbit/s on a link of 25
        "link bandwidth, a b b -,  0",
        "instance limit, a a b -,  1",
        "instance limit, a b - -,  0",
        "anti-affinity,  - - - bb, 1",
        "anti-affinity,  - - - ab, 0",
        "latency,        c - - -,  40000", // 700 + 2 * 70 us against 800
        "latency,        b - - -,  0"
    })
    void aBrokenRuleCostsItsExcess(String constraint, String placement, long excess) {
        assertThat(score(constraint, placement)).isEqualTo(HardMediumSoftLongScore.ofHard(-excess));
    }

    @ParameterizedTest
    @CsvSource({"a - - -, 3", "a a b ab, 0"})
    void eachRejectionCostsOne(String placement, long rejected) {
        assertThat(score("rejection", placement)).isEqualTo(HardMediumSoftLongScore.ofMedium(-rejected));
    }

    /** A cost of 1 is 1e12 points. */
    @ParameterizedTest
    @CsvSource({
        "activation,   a b - -,  666666666666", // 2 sites of 3
        "deployment,   a b - -,  250000000000", // 1 of the 5 - 1 that could be added
        "deployment,   b - - -,  0",
        "running,      a - - ab, 600000000000", // 3 instances of 5
        "migration,    b - - -,  1000000000000", // the only instance
        "migration,    a b - -,  0",
        "routing,      a b - ab, 225000000000", // 10 + 40 + 40 us of 4 * 100
        "reassignment, a b - ab, 250000000000", // 1 session of 4
        "anticipation, a b - -,  125000000000" // from at-c, a is too far and b is not: 0.5 over 4 sessions
    })
    void eachCostIsItsShareOfItsScale(String constraint, String placement, long points) {
        assertThat(score(constraint, placement)).isEqualTo(HardMediumSoftLongScore.ofSoft(-points));
    }

    private static Session session(String id, String chain, long budgetNanos, String... on) {
        return new Session(id, id, "at-a", Demand.of(chain, 1_500_000, 10_000, budgetNanos), List.of(on));
    }

    private static HardMediumSoftLongScore score(String constraint, String placement) {
        IndexedProblem indexed = new IndexedProblem(PROBLEM, new NetworkIndex(LINE));
        List<SessionBatch> batches =
                new Batching(indexed).singles(new WorkMeter(new SearchLimit(null, 1, () -> false)));
        String[] words = placement.split(" ", -1);
        BatchPlacement[] placements = new BatchPlacement[words.length];
        int[] counts = new int[indexed.substrate.pools];
        for (int i = 0; i < words.length; i++) {
            int[] sites = words[i].chars()
                    .map(site -> Character.toLowerCase(site) - 'a')
                    .toArray();
            if (sites[0] >= 0) {
                placements[i] = new BatchPlacement(indexed, batches.get(i), sites, new int[2]);
                int instances = Character.isLowerCase(words[i].charAt(0)) ? 1 : 0;
                Arrays.stream(placements[i].pools).forEach(pool -> counts[pool] += instances);
            }
        }
        return SCORING.analyze(PlacementSolution.of(
                        ProblemFacts.around(indexed.substrate, 1),
                        batches,
                        batch -> placements[batch],
                        pool -> counts[pool],
                        solution -> Collections.emptyIterator()))
                .getConstraintAnalysis(constraint)
                .score();
    }
}
