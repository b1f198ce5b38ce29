package io.reanchor.model.file;

import io.reanchor.model.Action;
import io.reanchor.model.Cost;
import io.reanchor.model.Instance;
import io.reanchor.model.Placement;
import io.reanchor.model.Plan;
import io.reanchor.model.internal.Interner;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a plan of a document. */
final class PlanReader {
    private static final List<String> PLAN = List.of(
            "instances",
            "sessions",
            "rejected",
            "cost",
            "lowerBound",
            "solveMillis",
            "actions",
            "solver",
            "optimal",
            "counts",
            "effectiveAt");
    private static final List<String> COST = List.of(
            "activation", "deployment", "running", "migration", "routing", "reassignment", "anticipation", "total");
    private static final List<String> SESSION = List.of("id", "instances", "paths");
    private static final List<String> REJECTION = List.of("id", "reason");
    private static final List<String> ACTION =
            List.of("kind", "site", "instance", "role", "fromSite", "sessions", "from", "to", "breaksFirst");
    private static final List<String> KINDS =
            Stream.of(Action.Kind.values()).map(PlanFile::kindName).toList();
    private static final double ANY = Double.MAX_VALUE;

    private final List<Placement.Assignment> sessions = new ArrayList<>();
    private final List<Placement.Rejection> rejected = new ArrayList<>();
    private final List<Action> actions = new ArrayList<>();
    private final Interner<List<String>> places = new Interner<>();
    private final Interner<String> reasons = new Interner<>();

    private PlanReader() {}

    static PlanFile.Dated read(Document document) {
        PlanReader reader = new PlanReader();
        Node root = document.root(
                        Map.of("sessions", reader::session, "rejected", reader::rejection, "actions", reader::action))
                .with(PLAN);
        return new PlanFile.Dated(reader.plan(root), time(root.get("effectiveAt")));
    }

    private Plan plan(Node root) {
        root.get("sessions").required().items();
        root.get("rejected").items();
        root.get("actions").items();
        List<Instance> instances = new ArrayList<>();
        Set<String> standby = new HashSet<>();
        for (Node node : root.get("instances").required().items()) {
            Instance instance = SharedFields.instance(node);
            instances.add(instance);
            if (node.get("standby").flag()) {
                standby.add(instance.id());
            }
        }

        Node cost = root.get("cost").with(COST);
        double[] terms = COST.stream()
                .mapToDouble(key -> cost.get(key).number(-ANY, ANY, 0))
                .toArray();
        Map<String, Long> counts = new TreeMap<>();
        root.get("counts")
                .entries()
                .forEach(count -> counts.put(count.key(), count.whole(Long.MIN_VALUE, Long.MAX_VALUE)));
        Node bound = root.get("lowerBound");
        return new Plan(
                new Placement(instances, sessions, rejected, standby),
                new Cost(terms[0], terms[1], terms[2], terms[3], terms[4], terms[5], terms[6]),
                actions,
                root.get("solver").text(""),
                bound.present() ? Double.valueOf(bound.number(-ANY, ANY)) : null,
                root.get("optimal").flag(),
                root.get("solveMillis").number(0, ANY, 0),
                counts);
    }

    private void session(Node node) {
        sessions.add(new Placement.Assignment(
                node.required().with(SESSION).get("id").id(),
                places.shared(List.copyOf(node.get("instances").required().ids())),
                node.get("paths").items().stream().map(Node::ids).toList()));
    }

    private void rejection(Node node) {
        rejected.add(new Placement.Rejection(
                node.required().with(REJECTION).get("id").id(),
                reasons.shared(node.get("reason").text(""))));
    }

    private void action(Node node) {
        String name = node.required().with(ACTION).get("kind").id();
        String kind = Spelling.nearest(name, KINDS, 0);
        if (kind == null) {
            node.get("kind").error("must be one of " + String.join(", ", KINDS));
            return;
        }
        actions.add(new Action(
                Action.Kind.valueOf(kind.toUpperCase(Locale.ROOT).replace('-', '_')),
                node.get("site").optionalId(),
                node.get("instance").optionalId(),
                node.get("role").optionalId(),
                node.get("fromSite").optionalId(),
                node.get("sessions").ids(),
                node.get("from").ids(),
                node.get("to").ids(),
                node.get("breaksFirst").flag()));
    }

    private static @Nullable Instant time(Node node) {
        return node.present() ? Instant.ofEpochMilli(EventJson.time(node, () -> node.error(Times.NO_ZONE))) : null;
    }
}
