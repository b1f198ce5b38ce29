package io.reanchor.solver.exact;

import static java.util.Objects.requireNonNull;

import io.reanchor.solver.core.Profile;
import io.reanchor.solver.pooled.Choice;
import io.reanchor.solver.pooled.ChoiceSearch;
import io.reanchor.solver.pooled.Cohort;
import io.reanchor.solver.pooled.Tolls;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sessions in groups, for one set of open sites. */
final class Grouping {
    /** Past these, a set of sites is left unsolved: its program would outgrow the memory or any time limit. */
    private static final int MAX_CHOICES = 1_500_000;

    private static final int MAX_COLUMNS = 150_000;

    final int[] sites;

    /** The pools that may have instances. */
    final int[] pools;

    final List<Group> groups = new ArrayList<>();

    /** What the sessions cost beyond their groups' prices. */
    double constant;

    private final Goal goal;
    private final @Nullable Menu[] menus;

    /** One profile's choices, and the number that it shares with all profiles whose choices differ only by a constant. */
    private record Menu(List<Choice> choices, int shape, boolean watched) {}

    private record Key(int shape, long microCpu, long kbps, double reassignmentPrice) {}

    private Grouping(Goal goal, BitSet open) {
        this.goal = goal;
        sites = open.stream().toArray();
        pools = IntStream.range(0, goal.estate.pools)
                .filter(pool -> open.get(goal.estate.site(pool)) && goal.poolLimit(pool) > 0)
                .toArray();
        menus = new Menu[goal.workload.profiles.size()];
    }

    /** Null if there are too many choices. */
    static @Nullable Grouping of(Goal goal, BitSet open) {
        Grouping grouping = new Grouping(goal, open);
        return grouping.listMenus() && grouping.formGroups() ? grouping : null;
    }

    /** A cohort's own version of one of its group's choices. */
    Choice choice(Cohort cohort, int choice) {
        return requireNonNull(menus[cohort.profile.number]).choices().get(choice);
    }

    private boolean listMenus() {
        Tolls tolls = new Tolls(goal.estate);
        IntStream.range(0, tolls.pools).forEach(pool -> tolls.bar(pool, true));
        Arrays.stream(pools).forEach(pool -> tolls.bar(pool, false));
        goal.watchedArcs.stream().forEach(arc -> tolls.price[tolls.pools + arc] = 1);
        tolls.onArcs = !goal.watchedArcs.isEmpty();
        ChoiceSearch search = new ChoiceSearch(goal.workload, tolls);
        Map<LongArrayList, Integer> shapes = new HashMap<>();
        int listed = 0;
        for (Cohort cohort : goal.cohorts) {
            if (menus[cohort.profile.number] == null) {
                List<Choice> choices = search.list(cohort.profile);
                listed += choices.size();
                if (search.cutShort() || listed > MAX_CHOICES) {
                    return false;
                }
                int shape = shapes.computeIfAbsent(shape(cohort.profile, choices), key -> shapes.size());
                menus[cohort.profile.number] = new Menu(
                        choices, shape, tolls.onArcs && choices.stream().anyMatch(this::watched));
            }
        }
        return true;
    }

    private boolean watched(Choice choice) {
        for (int arc : choice.arcs) {
            if (goal.watchedArcs.get(arc)) {
                return true;
            }
        }
        return false;
    }

    /** Where rejections are in play the constant matters too: it decides whom to reject. */
    private LongArrayList shape(Profile profile, List<Choice> choices) {
        LongArrayList shape = new LongArrayList(5 * choices.size() + 1);
        shape.add(Double.doubleToLongBits(profile.routingPrice));
        long baseNanos = choices.isEmpty() || goal.rejections() > 0 ? 0 : choices.get(0).routingNanos;
        for (Choice choice : choices) {
            shape.add(-choice.pools.length);
            shape.add(choice.routingNanos - baseNanos);
            shape.add(Double.doubleToLongBits(choice.risk));
            for (int pool : choice.pools) {
                shape.add(pool);
            }
            for (int arc : choice.arcs) {
                if (goal.watchedArcs.get(arc)) {
                    shape.add(arc);
                }
            }
        }
        return shape;
    }

    private boolean formGroups() {
        Map<Key, Group> known = new HashMap<>();
        int columns = 0;
        for (Cohort cohort : goal.cohorts) {
            Menu menu = requireNonNull(menus[cohort.profile.number]);
            List<Choice> choices = menu.choices();
            Key key =
                    new Key(menu.shape(), cohort.microCpu, menu.watched() ? cohort.kbps : 0, cohort.reassignmentPrice);
            Group group = known.get(key);
            if (group == null) {
                group = new Group(choices, key.microCpu(), key.kbps(), key.reassignmentPrice());
                known.put(key, group);
                groups.add(group);
                columns += choices.size();
            }
            group.add(cohort);
            constant += choices.isEmpty() ? 0 : cohort.sessions.size() * (choices.get(0).cost - group.menu.get(0).cost);
        }
        return columns <= MAX_COLUMNS;
    }
}
