package io.reanchor.solver.core;

import io.reanchor.model.Network;
import io.reanchor.model.Role;
import io.reanchor.model.Units;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Says why a session has no place, by waiving one rule after another until it has one. */
public final class RejectionReasons {
    private final Allocation allocation;
    private final IndexedProblem indexed;
    private final Map<PartialChain.Waiver, Placer> placers = new EnumMap<>(PartialChain.Waiver.class);
    private final Map<Case, String> reasons = new HashMap<>();
    private final Map<Case, Boolean> hopeless = new HashMap<>();

    private record Case(int profile, long microCpu, long kbps) {}

    public RejectionReasons(Allocation allocation) {
        this.allocation = allocation;
        indexed = allocation.indexed;
    }

    /** Whether it is certain that no sites would do for the session, however much room they had. */
    public boolean hopeless(int session) {
        Placer placer = placer(PartialChain.Waiver.ALL_CAPACITY);
        return hopeless.computeIfAbsent(caseOf(session), key -> !placer.hasPlace(session) && !placer.gaveUp());
    }

    /** Holds for the placement as it is when first asked. */
    String reason(int session) {
        return reasons.computeIfAbsent(caseOf(session), key -> explain(session));
    }

    private Case caseOf(int session) {
        return new Case(indexed.profile(session).number, indexed.microCpu[session], indexed.kbps[session]);
    }

    private Placer placer(PartialChain.Waiver waiver) {
        return placers.computeIfAbsent(
                waiver, key -> new Placer(allocation, indexed.substrate.activationPrice, waiver));
    }

    private String explain(int session) {
        SessionProfile profile = indexed.profile(session);
        Network network = indexed.problem.network();
        Set<String> atLimit = new LinkedHashSet<>();
        for (int function = 0; function < profile.chain.size(); function++) {
            int number = profile.chain.role(function);
            Role role = network.roles().get(number);
            if (indexed.microCpu[session] > role.microCpu()) {
                return "it needs " + plain(Units.cpu(indexed.microCpu[session])) + " CPU, and one " + role.name()
                        + " instance has " + plain(Units.cpu(role.microCpu()));
            }
            if (indexed.substrate.instanceLimit[number] == 0) {
                return "maxInstances of " + role.name() + " is 0";
            }
            if (allocation.slots.roleCount[number] + profile.chain.size() > indexed.substrate.instanceLimit[number]) {
                atLimit.add(role.name());
            }
        }
        long fixedNanos = profile.chain.latencyNanos(new long[profile.chain.size()]);
        if (fixedNanos > profile.budgetNanos) {
            return "chain " + profile.chain.name() + " takes " + plain(Units.micros(fixedNanos))
                    + " us before any path delay, over the budget of " + plain(Units.micros(profile.budgetNanos))
                    + " us";
        }
        String near = " within " + plain(Units.micros(profile.reachNanos[0])) + " us of "
                + network.cells().get(profile.cell).id();
        boolean single = profile.chain.size() == 1;
        String needed =
                single ? "role " + network.roles().get(profile.chain.role(0)).name() : "chain " + profile.chain.name();
        String noSites = (single ? "no site" : "no set of sites") + near;
        if (hopeless(session)) {
            return noSites + " can host " + needed;
        }
        if (placer(PartialChain.Waiver.LINKS).hasPlace(session)) {
            return "no path to a site with room" + near + " has " + plain(Units.mbps(indexed.kbps[session]))
                    + " Mbit/s free";
        }
        if (placer(PartialChain.Waiver.LINKS_AND_LIMITS).hasPlace(session)) {
            return "the instances" + near + " are too full or too few, and maxInstances of "
                    + String.join(" or ", atLimit) + " allows no more";
        }
        return noSites + " has room for " + needed;
    }

    private static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }
}
