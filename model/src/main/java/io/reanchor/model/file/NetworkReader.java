package io.reanchor.model.file;

import io.reanchor.model.Cell;
import io.reanchor.model.Chain;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Position;
import io.reanchor.model.Role;
import io.reanchor.model.Site;
import io.reanchor.model.Units;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a network of a document's nodes, and checks that its parts fit together. */
final class NetworkReader {
    private static final List<String> NETWORK =
            List.of("name", "ranRttUs", "dataNetworkUs", "pathsPerPair", "roles", "chains", "sites", "cells", "links");
    private static final List<String> ROLE =
            List.of("cpu", "processingUs", "maxInstances", "deploymentCost", "runningCost", "migrationCost");
    private static final List<String> STEP = List.of("role", "after");
    private static final List<String> SITE =
            List.of("id", "x", "y", "lat", "lon", "cpu", "roles", "activationCost", "runningCostFactor");
    private static final List<String> CELL = List.of("id", "x", "y", "lat", "lon", "ncgi");
    private static final List<String> LINK = List.of("a", "b", "delayUs", "mbps");
    private static final double MOST_METRES = 1e9;

    private final Set<String> roles = new LinkedHashSet<>();
    private final Set<String> chains = new HashSet<>();
    private final Set<String> nodes = new LinkedHashSet<>();
    private final Set<String> cells = new HashSet<>();
    private final Set<String> ncgis = new HashSet<>();
    private final Set<List<String>> linked = new HashSet<>();

    private NetworkReader() {}

    static Network read(Node node) {
        return new NetworkReader().network(node.required().with(NETWORK));
    }

    private Network network(Node node) {
        Node paths = node.get("pathsPerPair");
        return new Network(
                node.get("name").id(),
                delay(node.get("ranRttUs")),
                delay(node.get("dataNetworkUs")),
                paths.present() ? (int) paths.whole(1, Limits.PATHS_PER_PAIR) : 1,
                some(node.get("roles"), Node.Kind.OBJECT, Limits.ROLES)
                        .map(this::role)
                        .toList(),
                node.get("chains").entries().stream().map(this::chain).toList(),
                some(node.get("sites"), Node.Kind.LIST, Limits.SITES)
                        .map(this::site)
                        .toList(),
                some(node.get("cells"), Node.Kind.LIST, Limits.CELLS)
                        .map(this::cell)
                        .toList(),
                node.get("links").required().items().stream().map(this::link).toList());
    }

    private static Stream<Node> some(Node node, Node.Kind kind, int most) {
        List<Node> parts = kind == Node.Kind.LIST
                ? node.required().items()
                : node.required().entries();
        if (parts.size() > most) {
            node.error("has " + parts.size() + " entries, past the limit of " + most);
        } else if (parts.isEmpty() && node.kind() == kind) {
            node.error("is empty; at least one is needed");
        }
        return parts.stream();
    }

    private Role role(Node node) {
        Node most = node.required().with(ROLE).get("maxInstances");
        return new Role(
                name(node, roles),
                Units.microCpu(node.get("cpu").number(0.000_001, Limits.CPU)),
                delay(node.get("processingUs")),
                most.present() ? Integer.valueOf((int) most.whole(0, 100_000_000)) : null,
                node.get("deploymentCost").cost(),
                node.get("runningCost").cost(),
                node.get("migrationCost").cost());
    }

    private Chain chain(Node node) {
        List<Chain.Step> steps = new ArrayList<>();
        for (Node step : some(node, Node.Kind.LIST, Limits.CHAIN_FUNCTIONS).toList()) {
            Node after = step.required().with(STEP).get("after");
            int earlier = after.present() ? (int) after.whole(Chain.CELL, Integer.MAX_VALUE) : Chain.CELL;
            if (earlier >= steps.size()) {
                after.error("must be the index of an earlier function, counted from 0");
            }
            steps.add(new Chain.Step(known(step.get("role"), roles, "role"), earlier));
        }
        return new Chain(name(node, chains), steps);
    }

    private Site site(Node node) {
        Node allowed = node.required().with(SITE).get("roles");
        return new Site(
                nodeId(node),
                position(node),
                Units.microCpu(node.get("cpu").number(0, Limits.CPU)),
                allowed.present()
                        ? allowed.items().stream()
                                .map(role -> known(role, roles, "role"))
                                .toList()
                        : null,
                node.get("activationCost").cost(),
                node.get("runningCostFactor").cost());
    }

    private Cell cell(Node node) {
        String id = nodeId(node.required().with(CELL));
        cells.add(id);
        String ncgi = node.get("ncgi").optionalId();
        if (ncgi != null && !ncgis.add(ncgi)) {
            node.get("ncgi").error(Spelling.quoted(ncgi) + " belongs to an earlier cell too");
        }
        return new Cell(id, position(node), ncgi);
    }

    private Link link(Node node) {
        String a = known(node.required().with(LINK).get("a"), nodes, "site or cell");
        String b = known(node.get("b"), nodes, "site or cell");
        if (nodes.contains(a) && nodes.contains(b)) {
            if (a.equals(b)) {
                node.error("joins " + Spelling.quoted(a) + " to itself");
            } else if (cells.contains(a) && cells.contains(b)) {
                node.warning("joins two cells, so no path uses it");
            } else if (!linked.add(a.compareTo(b) < 0 ? List.of(a, b) : List.of(b, a))) {
                node.error("joins " + Spelling.quoted(a) + " and " + Spelling.quoted(b)
                        + " a second time. Links are full duplex: list each pair once.");
            }
        }
        return new Link(
                a, b, delay(node.get("delayUs")), Units.kbps(node.get("mbps").number(0, Limits.MBPS)));
    }

    private String nodeId(Node node) {
        String id = node.get("id").id();
        if (!id.isEmpty() && !nodes.add(id)) {
            node.get("id").error(Spelling.quoted(id) + " is already the id of a site or cell");
        }
        return id;
    }

    private static String name(Node node, Set<String> taken) {
        String name = node.key().strip();
        String fault = EventRules.idFault(name);
        if (fault != null || !taken.add(name)) {
            node.error(fault != null ? "has a name that " + fault : "is given twice");
        }
        return name;
    }

    static String known(Node node, Set<String> known, String what) {
        String id = node.id();
        if (!id.isEmpty() && !known.contains(id)) {
            node.error(unknown(id, known, what));
        }
        return id;
    }

    static String unknown(String id, Set<String> known, String what) {
        return Spelling.quoted(id) + " is not a known " + what + "." + Spelling.suggestion(id, known);
    }

    private static @Nullable Position position(Node node) {
        if (node.get("lat").present() || node.get("lon").present()) {
            return new Position.Geographic(
                    node.get("lat").number(-90, 90), node.get("lon").number(-180, 180));
        }
        if (node.get("x").present() || node.get("y").present()) {
            return new Position.Planar(
                    node.get("x").number(-MOST_METRES, MOST_METRES),
                    node.get("y").number(-MOST_METRES, MOST_METRES));
        }
        return null;
    }

    private static long delay(Node node) {
        return Units.nanos(node.number(0, Limits.DELAY_MICROS));
    }
}
