package io.reanchor.stream.policy;

import java.util.Locale;

/** The ways to decide when a region is reconfigured. */
public enum Scheduler {
    /** The paper's optimal stopping rule, equation (36). */
    OSR,
    /** Every so many minutes. */
    PERIODIC,
    /** As soon as L_t is above θ. */
    REACTIVE,
    NEVER;

    /** The name that users type. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
