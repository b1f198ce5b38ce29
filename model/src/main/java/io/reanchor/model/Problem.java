package io.reanchor.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a solver is asked.
 *
 * @param instances what runs now, which may break any rule
 * @param cover null unless the region re-anchors sessions between plans
 */
public record Problem(
        Network network,
        Weights weights,
        List<Instance> instances,
        List<Session> sessions,
        @Nullable Anticipation anticipation,
        @Nullable Cover cover) {

    public Problem {
        instances = List.copyOf(instances);
        sessions = List.copyOf(sessions);
    }

    public Problem(Network network, Weights weights, List<Instance> instances, List<Session> sessions) {
        this(network, weights, instances, sessions, null, null);
    }

    public Problem(
            Network network,
            Weights weights,
            List<Instance> instances,
            List<Session> sessions,
            @Nullable Anticipation anticipation) {
        this(network, weights, instances, sessions, anticipation, null);
    }
}
