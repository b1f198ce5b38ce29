package io.reanchor.model.action;

import static io.reanchor.model.Action.Kind.CLOSE_SITE;
import static io.reanchor.model.Action.Kind.DEPLOY_INSTANCE;
import static io.reanchor.model.Action.Kind.DROP_SESSIONS;
import static io.reanchor.model.Action.Kind.MIGRATE_INSTANCE;
import static io.reanchor.model.Action.Kind.MOVE_SESSIONS;
import static io.reanchor.model.Action.Kind.OPEN_SITE;
import static io.reanchor.model.Action.Kind.RETIRE_INSTANCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.reanchor.model.Action;
import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ActionsTest {
    private static final int SIZE = 10;

    /** Sites s0 to s3 in a row, each with room for so many instances. */
    private static Network network(int slots) {
        List<Site> sites = IntStream.range(0, 4)
                .mapToObj(i -> Site.of("s" + i, null, (long) slots * SIZE))
                .toList();
        List<Role> roles = List.of(Role.of("psa", SIZE, 0), Role.of("i-upf", SIZE, 0));
        return new Network(
                "n",
                0,
                0,
                1,
                roles,
                List.of(),
                sites,
                List.of(),
                IntStream.range(0, 3)
                        .mapToObj(i -> new Link("s" + i, "s" + (i + 1), 1, 1))
                        .toList());
    }

    private static Instance psa(String id, String site) {
        return new Instance(id, "psa", site);
    }

    private static Session on(String id, long cpu, String... instances) {
        return new Session(id, id, "cell", Demand.of("direct", cpu, 0, 0), List.of(instances));
    }

    private static Assignment to(String id, String instance) {
        return new Assignment(id, List.of(instance));
    }

    private static List<Action> played(
            int slots, List<Instance> before, List<Session> sessions, List<Instance> after, List<Assignment> placed) {
        Problem problem = new Problem(network(slots), Weights.SET_2, before, sessions);
        Placement placement = new Placement(after, placed, List.of());
        List<Action> actions = Actions.between(problem, placement);
        new Stage(problem).play(actions).assertShows(placement);
        return actions;
    }

    @Test
    void withRoomToSpareEverythingIsMadeBeforeAnythingBreaks() {
        List<Action> actions = played(
                5,
                List.of(psa("old", "s0"), psa("mover", "s0")),
                List.of(on("lost", 1, "old"), on("u", 1, "old"), on("rider", 1, "mover")),
                List.of(psa("mover", "s1"), psa("new", "s1")),
                List.of(to("u", "new"), to("rider", "mover")));

        assertThat(actions)
                .extracting(Action::kind)
                .containsExactly(
                        OPEN_SITE,
                        MIGRATE_INSTANCE,
                        DEPLOY_INSTANCE,
                        MOVE_SESSIONS,
                        DROP_SESSIONS,
                        RETIRE_INSTANCE,
                        CLOSE_SITE);
        assertThat(actions).noneMatch(Action::breaksFirst);
    }

    @Test
    void nothingChangedNeedsNoAction() {
        List<Instance> same = List.of(psa("p", "s0"));
        assertThat(played(1, same, List.of(on("u", 1, "p")), same, List.of(to("u", "p"))))
                .isEmpty();
    }

    @Test
    void aSwapBetweenFullInstancesGoesThroughSpareRoom() {
        assertThat(swap(2, psa("spare", "s1")))
                .extracting(Action::kind, Action::to)
                .containsExactly(
                        tuple(MOVE_SESSIONS, List.of("spare")),
                        tuple(MOVE_SESSIONS, List.of("q")),
                        tuple(MOVE_SESSIONS, List.of("p")));
    }

    @Test
    void withNoSpareRoomItGoesThroughATemporaryInstanceOnTheNearestSiteWithCpu() {
        assertThat(swap(1))
                .filteredOn(action -> action.kind() != MOVE_SESSIONS)
                .extracting(Action::kind, Action::site)
                .containsExactly(
                        tuple(OPEN_SITE, "s2"),
                        tuple(DEPLOY_INSTANCE, "s2"),
                        tuple(RETIRE_INSTANCE, "s2"),
                        tuple(CLOSE_SITE, "s2"));
    }

    @Test
    void withEverySiteFullItInterruptsOneSessionAndSaysSo() {
        assertThat(swap(1, new Instance("x", "i-upf", "s2"), new Instance("y", "i-upf", "s3")))
                .extracting(Action::kind, Action::breaksFirst)
                .containsExactly(tuple(DROP_SESSIONS, true), tuple(MOVE_SESSIONS, false), tuple(MOVE_SESSIONS, false));
    }

    private static List<Action> swap(int slots, Instance... others) {
        List<Instance> all = Stream.concat(Stream.of(psa("p", "s0"), psa("q", "s1")), Stream.of(others))
                .toList();
        return played(
                slots, all, List.of(on("u", SIZE, "p"), on("v", SIZE, "q")), all, List.of(to("u", "q"), to("v", "p")));
    }

    @Test
    void aFullSiteIsClearedFirstWhereThatInterruptsNobody() {
        List<Action> actions = played(
                1,
                List.of(psa("p", "s0"), psa("q", "s1")),
                List.of(on("u", 1, "p"), on("v", 1, "q"), on("w", SIZE)),
                List.of(psa("q", "s1"), psa("r", "s0")),
                List.of(to("u", "q"), to("v", "q"), to("w", "r")));

        assertThat(actions)
                .extracting(Action::kind)
                .containsExactly(MOVE_SESSIONS, RETIRE_INSTANCE, DEPLOY_INSTANCE, MOVE_SESSIONS);
        assertThat(actions).noneMatch(Action::breaksFirst);
    }

    @Test
    void aLargeMoveIsSplit() {
        List<Session> sessions =
                IntStream.range(0, 2_500).mapToObj(i -> on("u" + i, 0)).toList();

        List<Action> actions = played(
                1,
                List.of(),
                sessions,
                List.of(psa("p", "s0")),
                sessions.stream().map(s -> to(s.id(), "p")).toList());

        assertThat(actions).extracting(action -> action.sessions().size()).containsExactly(0, 0, 1_000, 1_000, 500);
    }

    @Property(tries = 1_500, seed = "1")
    void playingTheActionsGivesTheNewPlacementAndOverbooksNothing(@ForAll long seed) {
        Random random = new Random(seed);
        int slots = 1 + random.nextInt(3);
        long[] cpu = random.longs(random.nextInt(40), 0, SIZE / 2 + 2).toArray();
        Placement before = randomPlacement(random, slots, cpu);
        Placement after = randomPlacement(random, slots, cpu);
        Map<String, List<String>> old =
                before.sessions().stream().collect(Collectors.toMap(Assignment::id, Assignment::instances));
        List<Session> sessions = IntStream.range(0, cpu.length)
                .mapToObj(i ->
                        on("u" + i, cpu[i], old.getOrDefault("u" + i, List.of()).toArray(String[]::new)))
                .toList();

        played(slots, before.instances(), sessions, after.instances(), after.sessions());
        assertThat(played(100, before.instances(), sessions, after.instances(), after.sessions()))
                .as("with CPU to spare, nothing is interrupted")
                .noneMatch(Action::breaksFirst);
    }

    private static Placement randomPlacement(Random random, int slots, long[] cpu) {
        List<Integer> ids =
                new ArrayList<>(IntStream.range(0, 5 * slots).boxed().toList());
        Collections.shuffle(ids, random);
        List<Instance> instances = IntStream.range(0, 2 + random.nextInt(4 * slots - 1))
                .mapToObj(
                        i -> new Instance("i" + ids.get(i), random.nextInt(10) == 0 ? "i-upf" : "psa", "s" + i / slots))
                .toList();
        long[] load = new long[instances.size()];
        List<Assignment> placed = new ArrayList<>();
        for (int i = 0; i < cpu.length; i++) {
            long size = cpu[i];
            int[] hosts =
                    random.ints(0, load.length).distinct().limit(1 + i % 2).toArray();
            if (Arrays.stream(hosts).allMatch(host -> load[host] + size <= SIZE)) {
                Arrays.stream(hosts).forEach(host -> load[host] += size);
                placed.add(new Assignment(
                        "u" + i,
                        Arrays.stream(hosts)
                                .mapToObj(host -> instances.get(host).id())
                                .toList()));
            }
        }
        return new Placement(instances, placed, List.of());
    }
}
