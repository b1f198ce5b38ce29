package io.reanchor.stream.region;

import io.reanchor.model.Weights;
import io.reanchor.stream.policy.Policy;

/** The anticipation term of a path, as the routing delay that would cost as much. With it, admission prices as plans do. */
final class RiskCharge {
    /** Far above any route's delay, for weights under which routing is free. */
    private static final double MOST_NANOS = 1e15;

    private final Weights weights;
    private final Policy policy;

    RiskCharge(Weights weights, Policy policy) {
        this.weights = weights;
        this.policy = policy;
    }

    long nanos(LiveSession session, UserPlanePath path, Usage usage) {
        double weight = policy.settings().anticipationWeight();
        if (weight == 0) {
            return 0;
        }
        double routingPrice = weights.routing() * session.demand.routingCost() / usage.routingScaleNanosPerSession();
        return Math.round(Math.min(MOST_NANOS, weight / routingPrice) * session.risk(policy.risk(), path));
    }
}
