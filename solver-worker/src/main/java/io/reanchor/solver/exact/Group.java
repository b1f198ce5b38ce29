package io.reanchor.solver.exact;

import io.reanchor.solver.pooled.Choice;
import io.reanchor.solver.pooled.Cohort;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cohorts that one set of open sites cannot tell apart: they have the same CPU, the same choices, and the same
 * differences in cost between those. Cells behind one site mostly do, so the number of groups stops growing with the
 * sessions.
 */
final class Group {
    /** The choices of its first cohort. */
    final List<Choice> menu;

    final long microCpu;

    /** 0 where no choice uses a watched arc. */
    final long kbps;

    final double reassignmentPrice;
    final List<Cohort> cohorts = new ArrayList<>();

    /** Where its sessions are now, as far as they could stay there. */
    final List<Home> homes = new ArrayList<>();

    int sessions;

    /** The choices that keep some sessions on their sites. They differ only in their routes. */
    static final class Home {
        final int[] choices;
        int sessions;

        Home(int[] choices) {
            this.choices = choices;
        }
    }

    Group(List<Choice> menu, long microCpu, long kbps, double reassignmentPrice) {
        this.menu = menu;
        this.microCpu = microCpu;
        this.kbps = kbps;
        this.reassignmentPrice = reassignmentPrice;
    }

    void add(Cohort cohort) {
        cohorts.add(cohort);
        sessions += cohort.sessions.size();
        if (cohort.home == null) {
            return;
        }
        Home home = homeOf(cohort);
        if (home == null) {
            int[] choices = IntStream.range(0, menu.size())
                    .filter(choice -> !cohort.moves(menu.get(choice)))
                    .toArray();
            if (choices.length == 0) {
                return;
            }
            home = new Home(choices);
            homes.add(home);
        }
        home.sessions += cohort.sessions.size();
    }

    @Nullable
    Home homeOf(Cohort cohort) {
        for (Home home : homes) {
            if (!cohort.moves(menu.get(home.choices[0]))) {
                return home;
            }
        }
        return null;
    }

    /** What a session pays for a choice if it moves. */
    double cost(int choice) {
        return menu.get(choice).cost + reassignmentPrice;
    }
}
