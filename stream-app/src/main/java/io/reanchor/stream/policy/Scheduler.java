package io.reanchor.stream.policy;

import java.util.Locale;

/** The ways to decide when a region is reconfigured. */
public enum Scheduler {
    /** The paper's optimal stopping rule, equation (36). */
    OSR(1),
    /** The same rule, with the next window's L worked out from where the sessions are now. */
    FORECAST(1.5),
    /** The paper's skeptical baseline, which prices a reconfiguration by the sessions that it moves. */
    SSR(0.02),
    /** Every so many minutes. */
    PERIODIC(0),
    /** As soon as L_t is above θ. */
    REACTIVE(0),
    NEVER(0);

    private final double defaultLambda;

    Scheduler(double defaultLambda) {
        this.defaultLambda = defaultLambda;
    }

    /** 0 where there is no stopping rule. */
    double defaultLambda() {
        return defaultLambda;
    }

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
