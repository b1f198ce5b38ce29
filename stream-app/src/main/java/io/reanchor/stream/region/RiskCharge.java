package io.reanchor.stream.region;

import io.reanchor.stream.policy.Policy;

/** The anticipation term of a seat, as the routing delay that would cost as much. With it, admission prices as plans do. */
final class RiskCharge {
    /** Far above any route's delay, for weights under which routing is free. */
    private static final double MOST_NANOS = 1e15;

    private final RegionSettings settings;
    private final Policy policy;

    RiskCharge(RegionSettings settings, Policy policy) {
        this.settings = settings;
        this.policy = policy;
    }

    long nanos(LiveSession session, Seat seat, Books books) {
        double weight = settings.policy().anticipationWeight();
        if (weight == 0) {
            return 0;
        }
        double routingPrice =
                settings.weights().routing() * session.demand.routingCost() / books.routingScaleNanosPerSession();
        return Math.round(Math.min(MOST_NANOS, weight / routingPrice) * session.risk(policy.risk(), seat));
    }
}
