package io.reanchor.stream.policy;

/**
 * Whether a region moves single sessions to other running instances, and how.
 *
 * @param delayMillis the event time from the cause of a re-anchoring to its taking effect
 * @param movesPerSecond the most re-anchorings in any second
 * @param coverWeight what plans pay to keep instances within reach of sessions. More means fewer violations, at a
 *     higher standing cost
 */
public record ReanchorSettings(boolean on, long delayMillis, int movesPerSecond, double coverWeight) {
    public static final ReanchorSettings DEFAULTS = new ReanchorSettings(false, 0, 500, 1.5);
}
