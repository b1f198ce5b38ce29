package io.reanchor.model.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reanchor.model.Anticipation;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Cell;
import io.reanchor.model.Chain;
import io.reanchor.model.Cost;
import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Placement.Rejection;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Units;
import io.reanchor.model.Weights;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On a triangle: near -10us- a -20us- b -30us- c -60us- a, with the cell far 5 us from c. */
class PlanCheckerTest {
    private static final Weights ONES = new Weights(1, 1, 1, 1, 1, 1);
    private static final Instance PSA_A = new Instance("pa", "psa", "a");
    private static final Instance PSA_B = new Instance("pb", "psa", "b");
    private static final Instance PSA_C = new Instance("pc", "psa", "c");

    private static Network network(int pathsPerPair) {
        return new Network(
                "triangle",
                500_000,
                100_000,
                pathsPerPair,
                List.of(
                        Role.of("psa", 2_000_000, 50_000),
                        new Role("i-upf", 2_000_000, 50_000, 1, 1, 1, 1),
                        new Role("mi-upf", 2_000_000, 50_000, null, 7, 2, 1)),
                List.of(new Chain("forked", List.of(new Chain.Step("psa", -1), new Chain.Step("psa", -1)))),
                List.of(
                        Site.of("a", null, 4_000_000),
                        Site.of("b", null, 4_000_000),
                        new Site("c", null, 4_000_000, List.of("psa"), 3, 0.5)),
                List.of(Cell.of("near", null), Cell.of("far", null)),
                List.of(
                        new Link("near", "a", 10_000, 1_000_000),
                        new Link("a", "b", 20_000, 100_000),
                        new Link("b", "c", 30_000, 1_000_000),
                        new Link("c", "a", 60_000, 1_000_000),
                        new Link("far", "c", 5_000, 1_000_000)));
    }

    private static Session session(String id, String cell, String chain, double mbps, double budgetUs, String... on) {
        return new Session(
                id, id, cell, Demand.of(chain, 100_000, Units.kbps(mbps), Units.nanos(budgetUs)), List.of(on));
    }

    private static Problem running(List<Instance> instances, Session... sessions) {
        return new Problem(network(1), ONES, instances, List.of(sessions));
    }

    private static List<String> faults(Problem problem) {
        return PlanChecker.check(problem, Placements.current(problem)).faults();
    }

    @Test
    void pricesEachTermOverItsScale() {
        Problem problem = running(
                List.of(PSA_A),
                session("u", "near", "branched", 1, 1000),
                session("v", "near", "direct", 1, 1000, "pa"));
        Placement placement = new Placement(
                List.of(new Instance("m", "mi-upf", "a"), PSA_B, PSA_C),
                List.of(new Assignment("v", List.of("pb")), new Assignment("u", List.of("m", "pb", "pc"))),
                List.of());

        Verdict verdict = PlanChecker.check(problem, placement);

        // The limits are 4 + 1 + 4 = 9, with one instance before. One psa migrates and one is new.
        assertThat(verdict.faults()).isEmpty();
        assertThat(verdict.cost())
                .isEqualTo(new Cost(5.0 / 3, (1 + 7) / 8.0, (2 + 1 + 0.5) / 9, 1, (30 + 30 + 60) / 300.0, 0.5, 0));
        assertThat(Placements.sessionsMoved(problem, placement)).isEqualTo(1);
    }

    @Test
    void movingInsideASiteIsFree() {
        Problem problem = running(List.of(PSA_A), session("u", "near", "direct", 1, 1000, "pa"));
        Placement renamed = new Placement(
                List.of(new Instance("other", "psa", "a")), List.of(new Assignment("u", List.of("other"))), List.of());

        assertThat(PlanChecker.check(problem, renamed).cost()).isEqualTo(new Cost(1.0 / 3, 0, 1.0 / 8, 0, 0.1, 0, 0));
        assertThat(Placements.sessionsMoved(problem, renamed)).isZero();
    }

    @Test
    void aLatencyEqualToTheBudgetIsFineAndOneNanosecondMoreIsNot() {
        assertThat(faults(running(List.of(PSA_B), session("u", "near", "direct", 1, 760, "pb"))))
                .isEmpty();
        Problem late = running(List.of(PSA_B), session("u", "near", "direct", 1, 759.999, "pb"));
        assertThat(faults(late)).containsExactly("session u: 760.0 us is over its budget of 759.999 us");
        assertThat(PlanChecker.check(late, Placements.current(late)).violations())
                .isEqualTo(1);
    }

    @Test
    void twentyTenthsFitAnInstanceOfTwo() {
        Session[] sessions = new Session[21];
        Arrays.setAll(sessions, i -> session("u" + i, "near", "direct", 1, 1000, "pa"));

        assertThat(faults(running(List.of(PSA_A), Arrays.copyOf(sessions, 20)))).isEmpty();
        assertThat(faults(running(List.of(PSA_A), sessions)))
                .containsExactly("instance pa is over its CPU: 2.1 of 2.0");
    }

    @Test
    void eachDirectionOfALinkHasTheWholeBandwidth() {
        Session east = session("u", "near", "direct", 100, 1000, "pb");
        List<Instance> both = List.of(PSA_A, PSA_B);

        assertThat(faults(running(both, east, session("v", "far", "direct", 100, 1000, "pa"))))
                .isEmpty();
        assertThat(faults(running(List.of(PSA_B), east, session("v", "near", "direct", 0.001, 1000, "pb"))))
                .containsExactly("link a to b is over its bandwidth: 100.001 of 100.0 Mbit/s");
    }

    @Test
    void anchorsKeepAwayFromEachOtherAndFromTheirRelay() {
        assertThat(faults(running(
                        List.of(PSA_A, new Instance("i", "i-upf", "a")),
                        session("u", "near", "relayed", 1, 1000, "i", "pa"))))
                .containsExactly("session u: i and pa must be on different sites");
        assertThat(faults(running(
                        List.of(PSA_A, new Instance("m", "mi-upf", "a")),
                        session("u", "near", "branched", 1, 1000, "m", "pa", "pa"))))
                .containsExactly("session u: pa and pa must be on different sites");
    }

    @Test
    void instancesMustBeUsedAllowedAndWithinTheirLimits() {
        assertThat(faults(running(List.of(PSA_C, new Instance("i", "i-upf", "c"), new Instance("j", "i-upf", "c")))))
                .contains(
                        "instance pc serves no session",
                        "instance i: site c does not run i-upf",
                        "site c is over its CPU: 6.0 of 4.0",
                        "role i-upf has 2 instances, over its limit of 1");
    }

    @Test
    void eachSessionIsPlacedOrRejectedExactlyOnce() {
        Problem problem =
                running(List.of(), session("u", "near", "direct", 1, 1000), session("v", "near", "direct", 1, 1000));
        Placement placement = new Placement(
                List.of(),
                List.of(new Assignment("u", List.of("gone"))),
                List.of(new Rejection("u", "twice"), new Rejection("w", "a stranger")));

        assertThat(PlanChecker.check(problem, placement).faults())
                .containsExactly(
                        "session u: gone is no running psa",
                        "session u is listed twice",
                        "session w is not in the problem",
                        "session v is neither placed nor rejected");
    }

    @Test
    void aDetourNeedsPathsPerPair() {
        List<Session> sessions = List.of(session("u", "near", "direct", 500, 1000));
        Placement detour = new Placement(
                List.of(PSA_B),
                List.of(new Assignment("u", List.of("pb"), List.of(List.of("near", "a", "c", "b")))),
                List.of());

        Verdict allowed = PlanChecker.check(new Problem(network(2), ONES, List.of(), sessions), detour);
        assertThat(allowed.faults()).isEmpty();
        assertThat(allowed.cost().routing()).isEqualTo(1);
        assertThat(PlanChecker.check(new Problem(network(1), ONES, List.of(), sessions), detour)
                        .faults())
                .containsExactly("session u: [near, a, c, b] is no allowed path from near to b");
    }

    @ParameterizedTest
    @CsvSource({"direct, 810, 0", "direct, 809.999, 0.25", "forked, 810, 0", "forked, 809.999, 0.25"})
    void theSeventhTermIsTheWeightedMeanRisk(String chain, double budgetUs, double risk) {
        // From far, site a is 55 us away, which makes 810 us. Cell far itself has no outlook.
        Anticipation anticipation = new Anticipation(
                4,
                List.of(new Anticipation.Outlook(
                        List.of("near"),
                        List.of(new Anticipation.Share("far", 0.25), new Anticipation.Share("near", 0.75)))));
        String[] on = chain.equals("direct") ? new String[] {"pa"} : new String[] {"pb", "pa"};
        Problem problem = new Problem(
                network(1),
                ONES,
                List.of(PSA_A, PSA_B),
                List.of(session("u", "near", chain, 1, budgetUs, on), session("v", "far", "direct", 1, 770, "pb")),
                anticipation);

        Verdict verdict = PlanChecker.check(problem, Placements.current(problem));

        assertThat(verdict.faults()).isEmpty();
        assertThat(verdict.cost().anticipation()).isEqualTo(4 * risk / 2);
    }

    @Test
    void anUnknownChainIsBadInput() {
        assertThatThrownBy(() -> faults(running(List.of(), session("u", "near", "loop", 1, 1000))))
                .isInstanceOf(BadInputException.class)
                .hasMessage("session u: the network has no chain 'loop'");
    }
}
