package io.reanchor.solver.dpc;

import io.reanchor.solver.core.Allocation;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SessionProfile;
import io.reanchor.solver.core.Substrate;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Phase 2 and the order of phase 3: hands out sessions, the most demanding first, and sorts those that are left again
 * whenever a site fills up. Sessions of one profile tie on every criterion, so it is profiles that it sorts.
 */
final class MappingOrder {
    /** The paper's three sorting strategies. */
    enum Order {
        LOCATION_THEN_CANDIDATES,
        CANDIDATES_THEN_LOCATION,
        LATENCY_ALONE;

        static Order random(SplittableRandom random) {
            List<Order> all = List.of(values());
            return all.get(random.nextInt(all.size()));
        }
    }

    private static final class Entry {
        final SessionProfile profile;
        final IntArrayList sessions = new IntArrayList(2);
        final int location;
        int candidates;
        int taken;

        Entry(SessionProfile profile, int location) {
            this.profile = profile;
            this.location = location;
        }

        boolean critical() {
            return candidates <= (profile.chain.size() == 1 ? 1 : 2);
        }
    }

    private final Allocation allocation;
    private final Substrate substrate;
    private final Order order;
    private final List<Entry> entries = new ArrayList<>();
    private final boolean[] available;
    private final long smallestInstance;
    private long smallestSession = Long.MAX_VALUE;
    private int current;

    MappingOrder(Allocation allocation, int[] sessions, Order order) {
        this.allocation = allocation;
        this.order = order;
        IndexedProblem indexed = allocation.indexed;
        substrate = indexed.substrate;
        @Nullable Entry[] byProfile = new Entry[indexed.profiles.size()];
        for (int session : sessions) {
            SessionProfile profile = indexed.profile(session);
            Entry entry = byProfile[profile.number];
            if (entry == null) {
                int[] nearest = substrate.nearest(substrate.index.cellNode(profile.cell));
                entry = new Entry(profile, nearest.length == 0 ? -1 : nearest[0]);
                byProfile[profile.number] = entry;
                entries.add(entry);
            }
            entry.sessions.add(session);
            smallestSession = Math.min(smallestSession, indexed.microCpu[session]);
        }
        smallestInstance = Arrays.stream(substrate.roleMicroCpu).min().orElse(0);
        available = new boolean[substrate.sites];
        for (int site = 0; site < substrate.sites; site++) {
            available[site] = hasRoom(site);
        }
        for (Entry entry : entries) {
            for (int site : substrate.nearest(substrate.index.cellNode(entry.profile.cell))) {
                if (!reaches(entry, site)) {
                    break;
                }
                entry.candidates += available[site] ? 1 : 0;
            }
        }
        entries.sort(this::compare);
    }

    /** The next session, or -1 at the end. */
    int next() {
        while (current < entries.size()) {
            Entry entry = entries.get(current);
            if (entry.taken < entry.sessions.size()) {
                return entry.sessions.getInt(entry.taken++);
            }
            current++;
        }
        return -1;
    }

    /** Takes note of the sites that this session has just filled. */
    void placed(int session) {
        for (int function = 0;
                function < allocation.indexed.profile(session).chain.size();
                function++) {
            int site = allocation.slots.site(allocation.slot(session, function));
            if (available[site] && !hasRoom(site)) {
                available[site] = false;
                List<Entry> left = entries.subList(current, entries.size());
                left.forEach(entry -> entry.candidates -= reaches(entry, site) ? 1 : 0);
                left.sort(this::compare);
            }
        }
    }

    private boolean reaches(Entry entry, int site) {
        return substrate.delayNanos(substrate.index.cellNode(entry.profile.cell), site) <= entry.profile.reachNanos[0];
    }

    private boolean hasRoom(int site) {
        boolean room = allocation.slots.siteRoom[site] >= smallestInstance;
        for (int role = 0; !room && role < substrate.roles; role++) {
            room = allocation.slots.poolRoom[substrate.pool(role, site)] >= smallestSession;
        }
        return room;
    }

    private int compare(Entry a, Entry b) {
        int latency = Long.compare(a.profile.budgetNanos, b.profile.budgetNanos);
        if (order == Order.LATENCY_ALONE) {
            return latency;
        }
        if (a.critical() != b.critical()) {
            return a.critical() ? -1 : 1;
        }
        int first = latency != 0 ? latency : Integer.compare(b.profile.chain.size(), a.profile.chain.size());
        int location = Integer.compare(a.location, b.location);
        int candidates = Integer.compare(a.candidates, b.candidates);
        int second = order == Order.LOCATION_THEN_CANDIDATES ? location : candidates;
        int third = order == Order.LOCATION_THEN_CANDIDATES ? candidates : location;
        return first != 0 ? first : second != 0 ? second : third;
    }
}
