package io.reanchor.connect;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Whether a link or site works, by all the probes of it. Any one success shows that it does. Each time that it has
 * gone down lately doubles the time for which it must work before it is used again, as routers damp a flapping route.
 */
final class Availability {
    private static final int LEAST_FAILURES = 3;
    private static final int MOST_DOUBLINGS = 5;
    private static final long FALLS_REMEMBERED_MILLIS = 3_600_000;
    private static final long NEVER = Long.MIN_VALUE / 2;

    private final ProbeRules rules;
    private final Deque<Long> fallMillis = new ArrayDeque<>();
    private long workingSinceMillis = NEVER;
    private long lastSuccessMillis = NEVER;
    private long firstFailureMillis = NEVER;
    private long lastFailureMillis = NEVER;
    private int failures;

    Availability(ProbeRules rules) {
        this.rules = rules;
    }

    void add(long timeMillis, boolean success) {
        if (timeMillis <= lastSuccessMillis) {
            return;
        }
        if (success) {
            workingSinceMillis = workingSinceMillis == NEVER ? timeMillis : workingSinceMillis;
            lastSuccessMillis = timeMillis;
            failures = 0;
            return;
        }
        firstFailureMillis = failures++ == 0 ? timeMillis : firstFailureMillis;
        lastFailureMillis = Math.max(lastFailureMillis, timeMillis);
        workingSinceMillis = hasFailed() ? NEVER : workingSinceMillis;
    }

    boolean lastProbeFailed() {
        return lastFailureMillis > lastSuccessMillis;
    }

    /** The failures so far were the prober's own. */
    void excuse() {
        failures = 0;
    }

    boolean hasFailed() {
        return failures >= LEAST_FAILURES && lastFailureMillis - firstFailureMillis >= rules.downAfterMillis();
    }

    /** It has just been reported as down. */
    void fell() {
        fallMillis.removeIf(time -> time < lastFailureMillis - FALLS_REMEMBERED_MILLIS);
        fallMillis.add(lastFailureMillis);
    }

    boolean hasRecovered() {
        int doublings = Math.min(MOST_DOUBLINGS, Math.max(0, fallMillis.size() - 1));
        return workingSinceMillis != NEVER
                && lastSuccessMillis - workingSinceMillis >= rules.upAfterMillis() << doublings;
    }
}
