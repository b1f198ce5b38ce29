package io.reanchor.stream.policy;

import io.reanchor.avro.RuleInputs;
import io.reanchor.avro.WindowForecast;
import org.jspecify.annotations.Nullable;

/** What a scheduler wants at a window's end, why, and the figures behind it. */
public record Decision(
        boolean reconfigure,
        String reason,
        @Nullable RuleInputs rule,
        @Nullable WindowForecast forecast) {
    /** A decision with no figures. */
    public Decision(boolean reconfigure, String reason) {
        this(reconfigure, reason, null, null);
    }
}
