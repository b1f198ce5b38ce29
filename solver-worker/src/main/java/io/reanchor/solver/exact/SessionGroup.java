package io.reanchor.solver.exact;

import io.reanchor.solver.pooled.ChainPlacement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Session classes that one set of open sites cannot tell apart: they have the same CPU, the same choices, and the same
 * differences in cost between those. Cells behind one site mostly do, so the number of groups stops growing with the
 * sessions.
 */
final class SessionGroup {
    /** The choices of its first session class. */
    final List<ChainPlacement> menu;

    final long microCpu;

    /** 0 where no choice uses a watched arc. */
    final long kbps;

    final double reassignmentPrice;
    final List<SessionClass> classes = new ArrayList<>();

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

    SessionGroup(List<ChainPlacement> menu, long microCpu, long kbps, double reassignmentPrice) {
        this.menu = menu;
        this.microCpu = microCpu;
        this.kbps = kbps;
        this.reassignmentPrice = reassignmentPrice;
    }

    void add(SessionClass sessionClass) {
        classes.add(sessionClass);
        sessions += sessionClass.sessions.size();
        if (sessionClass.home == null) {
            return;
        }
        Home home = homeOf(sessionClass);
        if (home == null) {
            int[] choices = IntStream.range(0, menu.size())
                    .filter(choice -> !sessionClass.moves(menu.get(choice)))
                    .toArray();
            if (choices.length == 0) {
                return;
            }
            home = new Home(choices);
            homes.add(home);
        }
        home.sessions += sessionClass.sessions.size();
    }

    @Nullable
    Home homeOf(SessionClass sessionClass) {
        for (Home home : homes) {
            if (!sessionClass.moves(menu.get(home.choices[0]))) {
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
