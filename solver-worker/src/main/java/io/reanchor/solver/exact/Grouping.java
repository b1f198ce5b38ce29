package io.reanchor.solver.exact;

import static java.util.Objects.requireNonNull;

import io.reanchor.solver.core.SessionProfile;
import io.reanchor.solver.pooled.ChainPlacement;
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

    final List<SessionGroup> groups = new ArrayList<>();

    /** What the sessions cost beyond their groups' prices. */
    double constant;

    private final Incumbent incumbent;
    private final @Nullable Menu[] menus;

    /** One profile's choices, and the number that it shares with all profiles whose choices differ only by a constant. */
    private record Menu(List<ChainPlacement> choices, int shape, boolean watched) {}

    private record Key(int shape, long microCpu, long kbps, double reassignmentPrice) {}

    private Grouping(Incumbent incumbent, BitSet open) {
        this.incumbent = incumbent;
        sites = open.stream().toArray();
        pools = IntStream.range(0, incumbent.substrate.pools)
                .filter(pool -> open.get(incumbent.substrate.site(pool)) && incumbent.poolLimit(pool) > 0)
                .toArray();
        menus = new Menu[incumbent.indexed.profiles.size()];
    }

    /** Null if there are too many choices. */
    static @Nullable Grouping of(Incumbent incumbent, BitSet open) {
        Grouping grouping = new Grouping(incumbent, open);
        return grouping.listMenus() && grouping.formGroups() ? grouping : null;
    }

    /** A session class's own version of one of its group's choices. */
    ChainPlacement choice(SessionClass sessionClass, int choice) {
        return requireNonNull(menus[sessionClass.profile.number]).choices().get(choice);
    }

    private boolean listMenus() {
        ResourcePrices resources = new ResourcePrices(incumbent.substrate);
        IntStream.range(0, resources.pools).forEach(pool -> resources.bar(pool, true));
        Arrays.stream(pools).forEach(pool -> resources.bar(pool, false));
        incumbent.watchedArcs.stream().forEach(arc -> resources.price[resources.pools + arc] = 1);
        resources.onArcs = !incumbent.watchedArcs.isEmpty();
        ChainEnumeration search = new ChainEnumeration(incumbent.indexed, resources, incumbent.meter);
        Map<LongArrayList, Integer> shapes = new HashMap<>();
        int listed = 0;
        for (SessionClass sessionClass : incumbent.classes) {
            if (menus[sessionClass.profile.number] == null) {
                List<ChainPlacement> choices = search.list(sessionClass.profile);
                listed += choices.size();
                if (search.cutShort() || listed > MAX_CHOICES) {
                    return false;
                }
                int shape = shapes.computeIfAbsent(shape(sessionClass.profile, choices), key -> shapes.size());
                menus[sessionClass.profile.number] = new Menu(
                        choices, shape, resources.onArcs && choices.stream().anyMatch(this::watched));
            }
        }
        return true;
    }

    private boolean watched(ChainPlacement choice) {
        for (int arc : choice.arcs) {
            if (incumbent.watchedArcs.get(arc)) {
                return true;
            }
        }
        return false;
    }

    /** Where rejections are in play the constant matters too: it decides whom to reject. */
    private LongArrayList shape(SessionProfile profile, List<ChainPlacement> choices) {
        LongArrayList shape = new LongArrayList(5 * choices.size() + 1);
        shape.add(Double.doubleToLongBits(profile.routingPrice));
        long baseNanos = choices.isEmpty() || incumbent.rejections() > 0 ? 0 : choices.get(0).routingNanos;
        for (ChainPlacement choice : choices) {
            shape.add(-choice.pools.length);
            shape.add(choice.routingNanos - baseNanos);
            shape.add(Double.doubleToLongBits(choice.riskCost));
            for (int pool : choice.pools) {
                shape.add(pool);
            }
            for (int arc : choice.arcs) {
                if (incumbent.watchedArcs.get(arc)) {
                    shape.add(arc);
                }
            }
        }
        return shape;
    }

    private boolean formGroups() {
        Map<Key, SessionGroup> known = new HashMap<>();
        int columns = 0;
        for (SessionClass sessionClass : incumbent.classes) {
            Menu menu = requireNonNull(menus[sessionClass.profile.number]);
            List<ChainPlacement> choices = menu.choices();
            Key key = new Key(
                    menu.shape(),
                    sessionClass.microCpu,
                    menu.watched() ? sessionClass.kbps : 0,
                    sessionClass.reassignmentPrice);
            SessionGroup group = known.get(key);
            if (group == null) {
                group = new SessionGroup(choices, key.microCpu(), key.kbps(), key.reassignmentPrice());
                known.put(key, group);
                groups.add(group);
                columns += choices.size();
            }
            group.add(sessionClass);
            constant += choices.isEmpty()
                    ? 0
                    : sessionClass.sessions.size() * (choices.get(0).cost - group.menu.get(0).cost);
        }
        return columns <= MAX_COLUMNS;
    }
}
