package io.reanchor.stream.policy;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One region's instance of a user's scheduler. It is made at its first use, from whatever was saved of it. */
final class PluggedScheduler {
    private final SchedulerPlugin plugin;
    private byte @Nullable [] saved;
    private @Nullable CustomScheduler scheduler;

    record WindowEnd(String region, Instant end, int sessions, int violations, int theta)
            implements CustomScheduler.Window {}

    PluggedScheduler(SchedulerPlugin plugin) {
        this.plugin = plugin;
    }

    Decision decide(WindowEnd window) {
        try {
            return requireNonNull(scheduler().decide(window), "it returned no decision");
        } catch (RuntimeException e) {
            throw new IllegalStateException(
                    "the scheduler " + plugin + " failed at " + window.end() + " in " + window.region(), e);
        }
    }

    void reconfigured(int sessionsMoved, double cost) {
        scheduler().reconfigured(sessionsMoved, cost);
    }

    private CustomScheduler scheduler() {
        if (scheduler == null) {
            scheduler = plugin.newInstance();
            if (saved != null) {
                scheduler.restore(saved);
            }
        }
        return scheduler;
    }

    /** A slow restore then holds up no stream thread. A class that is gone matters only if it is ever asked. */
    private void restoreIfPresent() {
        try {
            scheduler();
        } catch (BadInputException gone) {
            scheduler = null;
        }
    }

    static void write(@Nullable PluggedScheduler plugged, BinaryOut out) {
        byte[] state = plugged == null ? null : plugged.scheduler == null ? plugged.saved : plugged.scheduler.save();
        out.flag(state != null);
        if (plugged != null && state != null) {
            out.text(plugged.plugin.name()).blob(state);
        }
    }

    /** What another scheduler saved is dropped. */
    static void read(@Nullable PluggedScheduler plugged, BinaryIn in) {
        if (in.flag()) {
            String name = in.text();
            byte[] state = in.blob();
            if (plugged != null && plugged.plugin.name().equals(name)) {
                plugged.saved = state;
                plugged.restoreIfPresent();
            }
        }
    }
}
