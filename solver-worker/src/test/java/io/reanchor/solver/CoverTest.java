package io.reanchor.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.model.Anticipation;
import io.reanchor.model.Anticipation.Outlook;
import io.reanchor.model.Anticipation.Share;
import io.reanchor.model.Cell;
import io.reanchor.model.Cover;
import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Weights;
import io.reanchor.model.check.Placements;
import io.reanchor.model.check.PlanChecker;
import io.reanchor.model.file.PlanFile;
import io.reanchor.model.file.ProblemFile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sites s0 to s8 in a row, 20 µs apart, each with a cell 10 µs away. A session reaches one site further each way. */
class CoverTest {
    private static final Demand DIRECT = Demand.of("direct", 100_000, 1_000, 760_000);
    private static final Instance WEST = new Instance("west", Role.PSA, "s0");

    private static Network street() {
        List<Link> links = new ArrayList<>();
        for (int i = 0; i < 9; i++) {
            links.add(new Link("c" + i, "s" + i, 10_000, 1_000_000));
            if (i > 0) {
                links.add(new Link("s" + (i - 1), "s" + i, 20_000, 1_000_000));
            }
        }
        return new Network(
                "street",
                500_000,
                100_000,
                1,
                List.of(new Role(Role.PSA, 2_000_000, 50_000, 12, 1, 1, 1)),
                List.of(),
                IntStream.range(0, 9)
                        .mapToObj(i -> Site.of("s" + i, null, 40_000_000))
                        .toList(),
                IntStream.range(0, 9).mapToObj(i -> Cell.of("c" + i, null)).toList(),
                links);
    }

    /** Ten sessions in c0 on the instance west, which they half fill. */
    private static Plan plan(List<Instance> running, Anticipation anticipation, double weight, Share... expected) {
        List<Session> sessions = IntStream.range(0, 10)
                .mapToObj(i -> new Session("u" + i, "u" + i, "c0", DIRECT, List.of("west")))
                .toList();
        Problem problem = new Problem(
                street(), Weights.SET_2, running, sessions, anticipation, new Cover(weight, List.of(expected)));
        Plan plan = Solvers.solve("auto", problem, SolveOptions.DEFAULT);
        assertThat(Placements.sessionsMoved(problem, plan.placement())).isZero();
        return plan;
    }

    @Test
    void oneStandbyInstanceCoversTwoCellsWhereSessionsAreExpected() {
        Plan plan = plan(List.of(WEST), null, 1, new Share("c0", 0.8), new Share("c6", 0.1), new Share("c8", 0.1));

        assertThat(plan.placement().instances()).extracting(Instance::site).containsExactly("s0", "s7");
        assertThat(plan.placement().standby())
                .containsExactly(plan.placement().instances().get(1).id());
        assertThat(PlanFile.parse(PlanFile.toJson(plan), "a plan").placement()).isEqualTo(plan.placement());
    }

    /** A site and an instance cost (1/9 + 1/12) / 6 = 0.032. Leaving a hundredth uncovered costs a hundredth of the weight. */
    @ParameterizedTest
    @CsvSource({"2, 1", "5, 2"})
    void theWeightDecidesWhetherCoverPays(double weight, int instances) {
        assertThat(plan(List.of(WEST), null, weight, new Share("c0", 0.99), new Share("c8", 0.01))
                        .placement()
                        .instances())
                .hasSize(instances);
    }

    @Test
    void whatStandsIdleIsGivenBack() {
        List<Instance> running =
                List.of(WEST, new Instance("spare", Role.PSA, "s0"), new Instance("far", Role.PSA, "s5"));

        assertThat(plan(running, null, 1, new Share("c0", 1)).placement().instances())
                .containsExactly(WEST);
    }

    @Test
    void roomIsMadeWhereACrowdIsHeading() {
        List<Instance> running = IntStream.range(0, 5)
                .mapToObj(i -> new Instance("p" + i, Role.PSA, "s0"))
                .toList();
        List<Session> crowd = IntStream.range(0, 100)
                .mapToObj(i -> new Session("u" + i, "u" + i, "c0", DIRECT, List.of("p" + i / 20)))
                .toList();
        List<Share> ahead = List.of(new Share("c0", 0.2), new Share("c8", 0.8));
        Problem problem = new Problem(
                street(),
                Weights.SET_2,
                running,
                crowd,
                new Anticipation(0, List.of(new Outlook(List.of("c0"), ahead))),
                new Cover(1, ahead));

        // 8 CPU are on their way, and most of that needs a place before another plan can come.
        assertThat(Solvers.solve("auto", problem, SolveOptions.DEFAULT)
                        .placement()
                        .instances())
                .filteredOn(instance -> instance.site().equals("s8"))
                .hasSizeBetween(2, 4);
    }

    @Property(tries = 150, seed = "1")
    void everyPlanIsValidRepeatsAndRejectsNoMoreThanDpc(@ForAll long seed, @ForAll boolean keepPlaced) {
        Problem plain = RandomProblems.of(seed, 6, 60, 3);
        List<Cell> cells = plain.network().cells();
        Cover cover = new Cover(
                Math.floorMod(seed, 10),
                cells.stream()
                        .map(cell -> new Share(cell.id(), 1.0 / cells.size()))
                        .toList());
        Problem problem = new Problem(
                plain.network(), plain.weights(), plain.instances(), plain.sessions(), plain.anticipation(), cover);
        SolveOptions options = SolveOptions.DEFAULT.withKeepPlaced(keepPlaced);

        Placement placement = Solvers.solve("auto", problem, options).placement();

        assertThat(PlanChecker.check(problem, placement).faults()).isEmpty();
        assertThat(placement.rejected())
                .hasSizeLessThanOrEqualTo(Solvers.solve("dpc", plain, options)
                        .placement()
                        .rejected()
                        .size());
        assertThat(Solvers.solve("timefold", ProblemFile.parse(ProblemFile.toJson(problem), "a copy"), options)
                        .placement())
                .isEqualTo(placement);
    }
}
