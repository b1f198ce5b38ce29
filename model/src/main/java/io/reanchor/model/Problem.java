package io.reanchor.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a solver is asked.
 *
 * @param instances what runs now, which may break any rule
 */
public record Problem(
        Network network,
        Weights weights,
        List<Instance> instances,
        List<Session> sessions,
        @Nullable Anticipation anticipation) {

    public Problem {
        instances = List.copyOf(instances);
        sessions = List.copyOf(sessions);
    }

    public Problem(Network network, Weights weights, List<Instance> instances, List<Session> sessions) {
        this(network, weights, instances, sessions, null);
    }
}
