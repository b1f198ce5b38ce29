package io.reanchor.model.file;

import io.reanchor.model.Anticipation;
import io.reanchor.model.Cell;
import io.reanchor.model.Chain;
import io.reanchor.model.Cover;
import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Weights;
import io.reanchor.model.internal.Interner;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.ObjectOpenHashSet;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Makes a problem of a document, and checks that every id in it names something. */
final class ProblemReader {
    private static final List<String> PROBLEM =
            List.of("network", "weights", "instances", "sessions", "anticipation", "cover");
    private static final List<String> WEIGHTS =
            List.of("activation", "deployment", "running", "migration", "routing", "reassignment");
    private static final List<String> SESSION = List.of(
            "id",
            "cell",
            "chain",
            "cpu",
            "mbps",
            "latencyUs",
            "instances",
            "device",
            "routingCost",
            "reassignmentCost");
    private static final List<String> ANTICIPATION = List.of("weight", "outlooks");
    private static final List<String> COVER = List.of("weight", "cells");
    private static final List<String> OUTLOOK = List.of("from", "to");
    private static final List<String> SHARE = List.of("cell", "share");
    private static final double ROUNDING = 1e-6;
    /** Looking for a near name is slow, and a wrong network makes a fault of every session. */
    private static final int SUGGESTIONS = 100;

    private final Faults faults;
    private final List<Session> sessions = new ArrayList<>();
    private final IntArrayList sessionLines = new IntArrayList();
    private final Interner<String> cellIds = new Interner<>();
    private final Interner<Demand> demands = new Interner<>();
    private final Interner<List<String>> places = new Interner<>();

    private ProblemReader(Faults faults) {
        this.faults = faults;
    }

    static Problem read(Document document) {
        ProblemReader reader = new ProblemReader(document.faults());
        return reader.problem(document.root(Map.of("sessions", reader::session)).with(PROBLEM));
    }

    private void session(Node node) {
        String id = node.required().with(SESSION).get("id").id();
        sessionLines.add(node.line());
        sessions.add(new Session(
                id,
                Objects.requireNonNullElse(node.get("device").optionalId(), id),
                cellIds.shared(node.get("cell").id()),
                demands.shared(SharedFields.demand(node)),
                places.shared(List.copyOf(node.get("instances").ids()))));
    }

    private Problem problem(Node root) {
        if (!root.get("network").present()) {
            throw faults.fatal(0, "has no 'network', so it is not a problem file");
        }
        Network network = NetworkReader.read(root.get("network"));
        root.get("sessions").required().items();
        Set<String> cells = names(network.cells(), Cell::id);
        Map<String, Instance> instances = instances(root.get("instances"), network);
        checkSessions(network, cells, instances);
        Node anticipation = root.get("anticipation");
        return new Problem(
                network,
                root.get("weights").present() ? weights(root.get("weights").with(WEIGHTS)) : Weights.SET_2,
                List.copyOf(instances.values()),
                sessions,
                anticipation.present() ? anticipation(anticipation.with(ANTICIPATION), cells) : null,
                root.get("cover").present() ? cover(root.get("cover").with(COVER), cells) : null);
    }

    private static Weights weights(Node node) {
        double[] weights = WEIGHTS.stream()
                .mapToDouble(key -> node.get(key).number(0, Limits.COST, 0))
                .toArray();
        return new Weights(weights[0], weights[1], weights[2], weights[3], weights[4], weights[5]);
    }

    private static Map<String, Instance> instances(Node list, Network network) {
        Set<String> roles = names(network.roles(), Role::name);
        Set<String> sites = names(network.sites(), Site::id);
        Map<String, Instance> instances = new LinkedHashMap<>();
        for (Node node : list.items()) {
            Instance instance = SharedFields.instance(node);
            if (!instance.role().isEmpty() && !roles.contains(instance.role())) {
                node.get("role").error(NetworkReader.unknown(instance.role(), roles, "role"));
            }
            if (!instance.site().isEmpty() && !sites.contains(instance.site())) {
                node.get("site").error(NetworkReader.unknown(instance.site(), sites, "site"));
            }
            if (instances.putIfAbsent(instance.id(), instance) != null) {
                node.get("id").error(Spelling.quoted(instance.id()) + " is already the id of an instance");
            }
        }
        return instances;
    }

    /** Done after the reading, since a file may list its sessions before its network. */
    private void checkSessions(Network network, Set<String> cells, Map<String, Instance> instances) {
        Map<String, Chain> chains = new LinkedHashMap<>();
        network.chains().forEach(chain -> chains.put(chain.name(), chain));
        Set<String> ids = new ObjectOpenHashSet<>(sessions.size());
        for (int i = 0; i < sessions.size(); i++) {
            Session session = sessions.get(i);
            if (!ids.add(session.id()) && !session.id().isEmpty()) {
                error(i, "id", Spelling.quoted(session.id()) + " is already the id of a session");
            }
            checkKnown(i, "cell", session.cell(), cells);
            checkKnown(i, "chain", session.demand().chain(), chains.keySet());
            Chain chain = chains.get(session.demand().chain());
            if (chain != null && session.placed()) {
                checkPlace(i, chain, instances);
            }
        }
    }

    private void checkPlace(int session, Chain chain, Map<String, Instance> instances) {
        List<String> place = sessions.get(session).instances();
        if (place.size() != chain.steps().size()) {
            error(
                    session,
                    "instances",
                    "has " + place.size() + " ids, but the chain " + Spelling.quoted(chain.name()) + " needs "
                            + chain.steps().size());
            return;
        }
        for (int function = 0; function < place.size(); function++) {
            Instance instance = instances.get(place.get(function));
            String role = chain.steps().get(function).role();
            if (instance == null) {
                error(
                        session,
                        "instances[" + function + "]",
                        unknown(place.get(function), instances.keySet(), "instance"));
            } else if (!instance.role().equals(role)) {
                error(
                        session,
                        "instances[" + function + "]",
                        Spelling.quoted(instance.id()) + " has the role " + Spelling.quoted(instance.role())
                                + ", where the chain needs " + Spelling.quoted(role));
            }
        }
    }

    private void checkKnown(int session, String key, String id, Set<String> known) {
        if (!known.contains(id) && !id.isEmpty()) {
            error(session, key, unknown(id, known, key));
        }
    }

    private String unknown(String id, Set<String> known, String what) {
        return NetworkReader.unknown(id, faults.errorCount() < SUGGESTIONS ? known : Set.of(), what);
    }

    private void error(int session, String key, String fault) {
        faults.error(sessionLines.getInt(session), "sessions[" + session + "]." + key + " " + fault);
    }

    private static Anticipation anticipation(Node node, Set<String> cells) {
        Set<String> covered = new HashSet<>();
        List<Anticipation.Outlook> outlooks = new ArrayList<>();
        for (Node outlook : node.get("outlooks").items()) {
            List<String> from = outlook.required().with(OUTLOOK).get("from").required().items().stream()
                    .map(cell -> NetworkReader.known(cell, cells, "cell"))
                    .toList();
            for (String cell : from) {
                if (!covered.add(cell)) {
                    outlook.get("from").error("gives " + Spelling.quoted(cell) + " a second outlook");
                }
            }
            outlooks.add(new Anticipation.Outlook(from, shares(outlook.get("to"), cells)));
        }
        return new Anticipation(node.get("weight").number(0, Limits.COST), outlooks);
    }

    private static Cover cover(Node node, Set<String> cells) {
        return new Cover(node.get("weight").number(0, Limits.COST), shares(node.get("cells"), cells));
    }

    private static List<Anticipation.Share> shares(Node list, Set<String> cells) {
        List<Anticipation.Share> shares = list.required().items().stream()
                .map(share -> new Anticipation.Share(
                        NetworkReader.known(share.required().with(SHARE).get("cell"), cells, "cell"),
                        share.get("share").number(0, 1 + ROUNDING)))
                .toList();
        if (shares.stream().mapToDouble(Anticipation.Share::share).sum() > 1 + ROUNDING) {
            list.error("has shares that add up to more than 1");
        }
        return shares;
    }

    private static <T> Set<String> names(List<T> parts, Function<T, String> name) {
        return parts.stream().map(name).collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
