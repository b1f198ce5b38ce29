package io.reanchor.model.check;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What each cost term of a problem is divided by, each at least 1.
 *
 * @param instanceLimits the most instances of each role, in the network's order
 */
public record Scales(
        long activation,
        long deployment,
        long running,
        long migration,
        long routingNanos,
        long sessions,
        List<Integer> instanceLimits) {
    private static final long NANOS_PER_BRANCH = 100_000;

    public Scales {
        instanceLimits = List.copyOf(instanceLimits);
    }

    /** Fails with a {@link BadInputException} if a session names a chain or cell that the network lacks. */
    public static Scales of(Problem problem, NetworkIndex index) {
        long[] demandMicroCpu = new long[problem.network().roles().size()];
        long branches = 0;
        for (Session session : problem.sessions()) {
            ChainShape chain = index.chain(session.demand().chain());
            if (chain == null) {
                throw unknown(session, "chain", session.demand().chain());
            }
            if (index.cell(session.cell()) == NetworkIndex.NONE) {
                throw unknown(session, "cell", session.cell());
            }
            branches += chain.branches();
            for (int function = 0; function < chain.size(); function++) {
                demandMicroCpu[chain.role(function)] += session.demand().microCpu();
            }
        }
        return of(
                problem.network(),
                demandMicroCpu,
                branches,
                problem.sessions().size(),
                problem.instances().size());
    }

    /**
     * The same from totals.
     *
     * @param demandMicroCpu the CPU that the sessions ask of each role
     * @param branches those of all sessions
     * @param before how many instances run now
     */
    public static Scales of(Network network, long[] demandMicroCpu, long branches, long sessions, long before) {
        List<Role> roles = network.roles();
        List<Integer> limits = IntStream.range(0, roles.size())
                .mapToObj(role -> roles.get(role).instanceLimit(demandMicroCpu[role]))
                .toList();
        long most = limits.stream().mapToLong(Integer::longValue).sum();
        long servers =
                network.sites().stream().filter(site -> site.microCpu() > 0).count();
        return new Scales(
                Math.max(1, servers),
                Math.max(1, most - before),
                Math.max(1, most),
                Math.max(1, before),
                routingNanos(branches),
                Math.max(1, sessions),
                limits);
    }

    /** The scale of the routing term alone. */
    public static long routingNanos(long branches) {
        return NANOS_PER_BRANCH * Math.max(1, branches);
    }

    private static BadInputException unknown(Session session, String what, String name) {
        return new BadInputException("session " + session.id() + ": the network has no " + what + " '" + name + "'");
    }
}
