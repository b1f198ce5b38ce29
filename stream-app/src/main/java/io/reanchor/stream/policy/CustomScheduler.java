package io.reanchor.stream.policy;

import java.time.Instant;

/**
 * A scheduler of your own: at the end of each window it says whether its region should be reconfigured. This interface
 * is stable: later releases only add default methods to it, and methods to {@link Window}.
 *
 * <p>Each region gets an instance of its own, which one thread at a time calls. Reanchor still does all the rest: it
 * places new sessions, routes around failures, and holds a request back during a pause, a back-off or another request.
 *
 * <p>The same windows must give the same decisions, because a restart plays the latest windows again. So read no
 * clock, seed any random source, and keep all that you learn in {@link #save}. An exception stops the run.
 */
@FunctionalInterface
public interface CustomScheduler {
    /** A region at the end of a window. */
    interface Window {
        String region();

        /** In event time. */
        Instant end();

        /** The open sessions. */
        int sessions();

        /** L_t: the sessions that are over their latency budget, or wait for a place. */
        int violations();

        /** θ: the most violations tolerated. */
        int theta();
    }

    /** Called for every window in which the region has an instance running. */
    Decision decide(Window window);

    /** A reconfiguration has taken effect, whoever asked for it. The cost is the sum of the plan's six terms. */
    default void reconfigured(int sessionsMoved, double cost) {}

    /** All that it has learned. The services store this with the region; a simulation never asks for it. */
    default byte[] save() {
        return new byte[0];
    }

    /** Gives a new instance what an earlier one saved. */
    default void restore(byte[] saved) {}
}
