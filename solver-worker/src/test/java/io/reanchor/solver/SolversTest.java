package io.reanchor.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.reanchor.model.Action;
import io.reanchor.model.Anticipation;
import io.reanchor.model.Cell;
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
import io.reanchor.model.Units;
import io.reanchor.model.Weights;
import io.reanchor.model.check.Placements;
import io.reanchor.model.route.NetworkIndex;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On a line of sites a, b and c, 30 us apart, each 10 us from its own cell. A direct chain has 700 us of fixed delay. */
class SolversTest {
    private static final SolveOptions BRIEF = SolveOptions.DEFAULT.withWorkLimit(1_000);
    private static final Weights ROUTING_ALONE = new Weights(0, 0, 0, 0, 1, 0);

    static List<String> all() {
        return Solvers.names();
    }

    private static Network line(double siteCpu, double linkMbps, Integer maxPsa, Link... more) {
        List<Link> links = new ArrayList<>(List.of(more));
        links.add(new Link("a", "b", 30_000, Units.kbps(linkMbps)));
        links.add(new Link("b", "c", 30_000, Units.kbps(linkMbps)));
        Stream.of("a", "b", "c").forEach(site -> links.add(new Link("at-" + site, site, 10_000, 100_000)));
        return new Network(
                "line",
                500_000,
                100_000,
                1 + more.length,
                List.of(new Role("psa", 2_000_000, 50_000, maxPsa, 1, 1, 1), Role.of("i-upf", 2_000_000, 50_000)),
                List.of(),
                Stream.of("a", "b", "c")
                        .map(site -> Site.of(site, null, Units.microCpu(siteCpu)))
                        .toList(),
                Stream.of("a", "b", "c")
                        .map(site -> Cell.of("at-" + site, null))
                        .toList(),
                links);
    }

    private static Network line() {
        return line(8, 100, null);
    }

    private static Session direct(String id, String site, double cpu, double budgetUs, String... on) {
        return new Session(
                id,
                id,
                "at-" + site,
                Demand.of("direct", Units.microCpu(cpu), 10_000, Units.nanos(budgetUs)),
                List.of(on));
    }

    private static Instance psa(String id, String site) {
        return new Instance(id, "psa", site);
    }

    private static List<String> reasons(Network network, Session... sessions) {
        Plan plan = Solvers.solve("dpc", new Problem(network, Weights.SET_2, List.of(), List.of(sessions)), BRIEF);
        return plan.placement().rejected().stream()
                .map(Placement.Rejection::reason)
                .toList();
    }

    @ParameterizedTest
    @MethodSource("all")
    void anInstanceThatFollowsItsSessionMigratesAndKeepsItsId(String solver) {
        Problem problem =
                new Problem(line(), Weights.SET_2, List.of(psa("p", "a")), List.of(direct("u", "c", 1, 750, "p")));

        Plan plan = Solvers.solve(solver, problem, BRIEF);

        assertThat(plan.placement().instances()).containsExactly(psa("p", "c"));
        assertThat(plan.cost().total()).isCloseTo((1.0 / 3 + 1.0 / 7 + 1 + 0.1 + 1) / 6, within(1e-12));
        assertThat(plan.actions())
                .extracting(Action::kind)
                .containsExactly(Action.Kind.OPEN_SITE, Action.Kind.MIGRATE_INSTANCE, Action.Kind.CLOSE_SITE);
    }

    @ParameterizedTest
    @MethodSource("all")
    void sessionsStayOnTheirInstancesWhereThatCostsNothing(String solver) {
        List<Session> sessions = IntStream.range(0, 10)
                .mapToObj(i -> direct("u" + i, "a", 0.25, 750, i % 2 == 0 ? "p" : "q"))
                .toList();
        Problem problem = new Problem(line(), Weights.SET_1, List.of(psa("p", "a"), psa("q", "a")), sessions);

        assertThat(Solvers.solve(solver, problem, BRIEF).actions()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("all")
    void withNoSessionsEverythingRetires(String solver) {
        Plan plan = Solvers.solve(solver, new Problem(line(), Weights.SET_2, List.of(psa("p", "a")), List.of()), BRIEF);

        assertThat(plan.actions())
                .extracting(Action::kind)
                .containsExactly(Action.Kind.RETIRE_INSTANCE, Action.Kind.CLOSE_SITE);
    }

    @ParameterizedTest
    @MethodSource("all")
    void aCancelledSolverStillGivesAWholePlan(String solver) {
        Problem problem = new Problem(
                line(), Weights.SET_2, List.of(), List.of(direct("u", "a", 1, 950), direct("v", "c", 1, 950)));

        Plan plan = Solvers.solve(
                solver,
                problem,
                SolveOptions.DEFAULT.withTimeLimit(Duration.ofDays(1)).withCancellation(() -> true));

        assertThat(plan.placement().sessions()).hasSize(2);
    }

    @ParameterizedTest
    @MethodSource("all")
    void aFullLinkIsAvoidedByTheNextShortestPath(String solver) {
        Network network = line(8, 10, null, new Link("a", "c", 70_000, 10_000)).withSitesDown(List.of("a", "b"));
        Problem problem = new Problem(
                network, Weights.SET_2, List.of(), List.of(direct("u", "a", 1, 950), direct("v", "a", 1, 950)));

        assertThat(Solvers.solve(solver, problem, BRIEF).placement().sessions())
                .extracting(Placement.Assignment::paths)
                .containsExactlyInAnyOrder(List.of(), List.of(List.of("at-a", "a", "c")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"dpc", "timefold", "exact", "auto"})
    void anticipationMovesAnAnchorTowardsWhereItsSessionIsGoing(String solver) {
        List<Session> sessions = List.of(direct("u", "a", 1, 780));
        Anticipation toC = new Anticipation(
                1, List.of(new Anticipation.Outlook(List.of("at-a"), List.of(new Anticipation.Share("at-c", 0.5)))));

        Plan plain = Solvers.solve(solver, new Problem(line(), ROUTING_ALONE, List.of(), sessions), BRIEF);
        Plan ahead = Solvers.solve(solver, new Problem(line(), ROUTING_ALONE, List.of(), sessions, toC), BRIEF);

        assertThat(plain.placement().instances()).containsExactly(psa("psa-1", "a"));
        assertThat(ahead.placement().instances()).containsExactly(psa("psa-1", "b"));
    }

    @Test
    void theLookAheadSparesTheStepBackThatGreedyNeeds() {
        // Only a may run the anchor, so the relay must not take a, though a is nearest.
        Network line = line();
        List<Site> sites = line.sites().stream()
                .map(site -> site.id().equals("a")
                        ? site
                        : new Site(site.id(), null, site.microCpu(), List.of("i-upf"), 1, 1))
                .toList();
        Network network =
                new Network("n", 500_000, 100_000, 1, line.roles(), List.of(), sites, line.cells(), line.links());
        Session relayed = new Session("u", "u", "at-a", Demand.of("relayed", 1, 1, 950_000), List.of());
        Problem problem = new Problem(network, ROUTING_ALONE, List.of(), List.of(relayed));

        Plan greedy = Solvers.solve("greedy", problem, BRIEF);
        Plan dpc = Solvers.solve("dpc-basic", problem, BRIEF);

        assertThat(greedy.counts()).containsEntry("stepBacks", 1L);
        assertThat(dpc.counts()).containsEntry("stepBacks", 0L);
        assertThat(dpc.cost().total()).isEqualTo(greedy.cost().total()).isEqualTo(0.7);
    }

    @ParameterizedTest
    @CsvSource({"0, late", "25, late tight", "50, late tight loose", "100, late tight loose loosest"})
    void furtherSessionsAreReleasedByLeastSlack(int percent, String released) {
        // Each is at c and anchored at a, which takes 840 us. Only a released one can move closer.
        List<Session> sessions = List.of(
                direct("loosest", "c", 0.5, 990, "p"),
                direct("late", "c", 0.5, 830, "p"),
                direct("loose", "c", 0.5, 900, "p"),
                direct("tight", "c", 0.5, 840, "p"));
        Problem problem = new Problem(line(), ROUTING_ALONE, List.of(psa("p", "a")), sessions);

        Placement placement = Solvers.solve("dpc-basic", problem, BRIEF.withReleasePercent(percent))
                .placement();

        Set<String> atC = placement.instances().stream()
                .filter(i -> i.site().equals("c"))
                .map(Instance::id)
                .collect(Collectors.toSet());
        assertThat(placement.sessions())
                .filteredOn(session -> atC.containsAll(session.instances()))
                .extracting(Placement.Assignment::id)
                .containsExactlyInAnyOrder(released.split(" "));
    }

    @ParameterizedTest
    @CsvSource({"0.399, false, c", "0.4, false, a", "0.399, true, a"})
    void anInstanceUnderAFifthFullIsReleasedUnlessPlacedSessionsAreKept(double cpu, boolean keep, String site) {
        Problem problem =
                new Problem(line(), ROUTING_ALONE, List.of(psa("p", "a")), List.of(direct("u", "c", cpu, 950, "p")));

        Plan plan =
                Solvers.solve("dpc-basic", problem, BRIEF.withReleasePercent(0).withKeepPlaced(keep));

        assertThat(plan.placement().instances()).containsExactly(psa("p", site));
    }

    @Test
    void aFirstPlacementFavoursTheSiteThatAllCanReach() {
        List<Session> sessions = List.of(direct("u", "a", 0.1, 780), direct("v", "c", 0.1, 780));
        Problem problem = new Problem(line(), new Weights(0.4, 0, 0.4, 0, 0.02, 0), List.of(), sessions);

        assertThat(Solvers.solve("dpc-basic", problem, BRIEF).placement().instances())
                .containsExactly(psa("psa-1", "b"));
        assertThat(Solvers.solve("sorted-greedy", problem, BRIEF).placement().instances())
                .hasSize(2);
    }

    @Test
    void aRejectionSaysWhatStoodInTheWay() {
        assertThat(reasons(
                        line(),
                        direct("u", "a", 2.5, 950),
                        direct("v", "a", 1, 650),
                        direct("w", "a", 1, 710),
                        direct("x", "a", 1, 950)))
                .containsExactly(
                        "it needs 2.5 CPU, and one psa instance has 2",
                        "chain direct takes 700 us before any path delay, over the budget of 650 us",
                        "no site within 5 us of at-a can host role psa");
        assertThat(reasons(line(2, 100, null), direct("u", "a", 2, 750), direct("v", "a", 2, 750)))
                .containsExactly("no site within 25 us of at-a has room for role psa");
        assertThat(reasons(line(2, 5, null), direct("u", "a", 2, 950), direct("v", "a", 2, 950)))
                .containsExactly("no path to a site with room within 125 us of at-a has 10 Mbit/s free");
        assertThat(reasons(line(8, 100, 1), direct("u", "a", 2, 950), direct("v", "a", 2, 950)))
                .singleElement()
                .asString()
                .endsWith("maxInstances of psa allows no more");
    }

    @Test
    void whereNotAllFitTheMostSessionsAreServed() {
        assertThat(reasons(
                        line(8, 100, 1),
                        direct("big", "a", 2, 950),
                        direct("u", "a", 1, 950),
                        direct("v", "a", 1, 950)))
                .hasSize(1);
    }

    @Test
    void exactKnowsThatWhatFitsInSumMayNotFitOnInstances() {
        List<Session> sessions =
                List.of(direct("u", "a", 1.2, 750), direct("v", "a", 1.3, 750), direct("w", "a", 1.4, 750));

        Plan plan =
                Solvers.solve("exact", new Problem(line(), Weights.SET_2, List.of(), sessions), SolveOptions.DEFAULT);

        assertThat(plan.placement().instances()).hasSize(3);
        assertThat(plan.optimal()).isTrue();
    }

    @Test
    void anInvalidProposalNeverBecomesAPlan() {
        Solver lazy = new Solver() {
            @Override
            public String name() {
                return "lazy";
            }

            @Override
            public Proposal propose(Problem problem, NetworkIndex index, SolveOptions options) {
                return Proposal.of(Placements.current(problem));
            }
        };
        Problem problem =
                new Problem(line(), Weights.SET_2, List.of(psa("p", "a")), List.of(direct("u", "c", 1, 750, "p")));

        assertThatThrownBy(() -> Solvers.solve(lazy, problem, BRIEF))
                .hasMessage("solver lazy made an invalid plan: session u: 840.0 us is over its budget of 750.0 us");
    }
}
