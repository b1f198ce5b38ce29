package io.reanchor.connect;

import io.reanchor.console.ingest.Field;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.internal.DurationText;
import java.util.List;
import java.util.Objects;

/**
 * What to ask Prometheus, and when to believe it.
 *
 * @param delayQuery gives round trips in seconds
 * @param upQuery gives 0 for a probe that failed
 * @param tolerance the share by which a delay may be off, beyond its jitter
 */
record ProbeRules(
        String delayQuery,
        String upQuery,
        double tolerance,
        long changeAfterMillis,
        long downAfterMillis,
        long upAfterMillis,
        long staleAfterMillis) {
    static final ProbeRules DEFAULTS = new ProbeRules(
            "probe_icmp_duration_seconds{phase=\"rtt\"}[2m]", "probe_success[2m]", 0.1, 30_000, 10_000, 30_000, 90_000);

    static final List<String> KEYS =
            List.of("delayQuery", "upQuery", "tolerance", "changeAfter", "downAfter", "upAfter", "staleAfter");

    static ProbeRules read(Field settings) {
        if (!settings.node().isObject()) {
            return DEFAULTS;
        }
        Field tolerance = settings.get("tolerance");
        tolerance.require(!tolerance.present() || tolerance.amount() < 1, "must be a share below 1, such as 0.1.");
        return new ProbeRules(
                Objects.requireNonNullElse(settings.get("delayQuery").optionalText(), DEFAULTS.delayQuery),
                Objects.requireNonNullElse(settings.get("upQuery").optionalText(), DEFAULTS.upQuery),
                tolerance.present() ? tolerance.amount() : DEFAULTS.tolerance,
                millis(settings.get("changeAfter"), DEFAULTS.changeAfterMillis),
                millis(settings.get("downAfter"), DEFAULTS.downAfterMillis),
                millis(settings.get("upAfter"), DEFAULTS.upAfterMillis),
                millis(settings.get("staleAfter"), DEFAULTS.staleAfterMillis));
    }

    static long millis(Field duration, long otherwise) {
        if (!duration.present()) {
            return otherwise;
        }
        String text = duration.text();
        long millis;
        try {
            millis = DurationText.parse(text).toMillis();
        } catch (BadInputException e) {
            millis = 0;
        }
        duration.require(
                millis >= 100 && millis <= 86_400_000,
                "must be a time from 100ms to 1d, such as 30s, not " + Spelling.quoted(text) + ".");
        return millis;
    }
}
