package io.reanchor.solver.core;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Placement.Rejection;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.route.Route;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns slots and numbers back into ids. */
public final class PlacementWriter {
    private PlacementWriter() {}

    public static Placement write(Allocation allocation) {
        IndexedProblem indexed = allocation.indexed;
        Network network = indexed.problem.network();
        @Nullable String[] names = InstanceNames.of(allocation);
        List<Instance> instances = new ArrayList<>();
        for (int slot = 0; slot < names.length; slot++) {
            String name = names[slot];
            if (name != null) {
                Role role = network.roles().get(indexed.substrate.role(allocation.slots.pool(slot)));
                instances.add(new Instance(
                        name,
                        role.name(),
                        network.sites().get(allocation.slots.site(slot)).id()));
            }
        }
        RejectionReasons rejections = new RejectionReasons(allocation);
        List<Assignment> placed = new ArrayList<>(indexed.sessions - allocation.unplaced());
        List<Rejection> rejected = new ArrayList<>();
        for (int number = 0; number < indexed.sessions; number++) {
            Session session = indexed.problem.sessions().get(number);
            if (!allocation.placed(number)) {
                rejected.add(new Rejection(session.id(), rejections.reason(number)));
                continue;
            }
            String[] ids = new String[indexed.profile(number).chain.size()];
            boolean detours = false;
            for (int function = 0; function < ids.length; function++) {
                ids[function] = requireNonNull(names[allocation.slot(number, function)]);
                detours |= allocation.rank(number, function) > 0;
            }
            placed.add(new Assignment(session.id(), List.of(ids), detours ? paths(allocation, number) : List.of()));
        }
        return new Placement(instances, placed, rejected);
    }

    private static List<List<String>> paths(Allocation allocation, int session) {
        Substrate substrate = allocation.indexed.substrate;
        SessionProfile profile = allocation.indexed.profile(session);
        int[] sites = new int[profile.chain.size()];
        List<List<String>> paths = new ArrayList<>();
        for (int function = 0; function < sites.length; function++) {
            sites[function] = allocation.slots.site(allocation.slot(session, function));
            int rank = allocation.rank(session, function);
            Route route = requireNonNull(substrate.route(profile.source(function, sites), sites[function], rank));
            paths.add(rank == 0 ? List.of() : substrate.index.nodeIds(route));
        }
        return paths;
    }
}
