package io.reanchor.model.check;

import io.reanchor.model.Instance;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Placement.Rejection;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Sets a placement beside the one that a problem starts from. */
public final class Placements {
    private Placements() {}

    /** What runs now, as a placement. Sessions that have no place yet are its rejections. */
    public static Placement current(Problem problem) {
        List<Assignment> placed = new ArrayList<>();
        List<Rejection> unplaced = new ArrayList<>();
        for (Session session : problem.sessions()) {
            if (session.placed()) {
                placed.add(new Assignment(session.id(), session.instances()));
            } else {
                unplaced.add(new Rejection(session.id(), "not placed yet"));
            }
        }
        return new Placement(problem.instances(), placed, unplaced);
    }

    /** The instances that the placement gives each of the problem's sessions, in order; empty where it gives none. */
    public static List<List<String>> instancesBySession(Problem problem, Placement placement) {
        List<List<String>> instances =
                new ArrayList<>(Collections.nCopies(problem.sessions().size(), List.of()));
        SessionLookup lookup = new SessionLookup(problem.sessions());
        for (Assignment assignment : placement.sessions()) {
            int position = lookup.find(assignment.id());
            if (position >= 0) {
                instances.set(position, assignment.instances());
            }
        }
        return instances;
    }

    /** How many sessions had a place, still have one, and have a function on another site than before. */
    public static int sessionsMoved(Problem problem, Placement placement) {
        Map<String, String> before = sitesById(problem.instances());
        Map<String, String> after = sitesById(placement.instances());
        List<List<String>> instances = instancesBySession(problem, placement);
        int moved = 0;
        for (int position = 0; position < instances.size(); position++) {
            if (moved(problem.sessions().get(position).instances(), before, instances.get(position), after)) {
                moved++;
            }
        }
        return moved;
    }

    static Map<String, String> sitesById(List<Instance> instances) {
        Map<String, String> sites = new HashMap<>();
        instances.forEach(instance -> sites.put(instance.id(), instance.site()));
        return sites;
    }

    static boolean moved(List<String> from, Map<String, String> before, List<String> to, Map<String, String> after) {
        if (from.isEmpty() || to.isEmpty()) {
            return false;
        }
        boolean moved = from.size() != to.size();
        for (int function = 0; !moved && function < to.size(); function++) {
            moved = !Objects.equals(before.get(from.get(function)), after.get(to.get(function)));
        }
        return moved;
    }
}
