package io.reanchor.model;

import java.util.List;

/**
 * Where sessions are expected to be over the coming windows. It adds a seventh cost term: {@code weight} times the
 * mean, over all sessions, of a session's risk. The risk is the share of its cell's outlook from which its chain,
 * left where the plan puts it, would be over budget. A cell with no outlook has no risk.
 */
public record Anticipation(double weight, List<Outlook> outlooks) {
    /** A session now in one of the {@code from} cells spends the horizon in the {@code to} cells. */
    public record Outlook(List<String> from, List<Share> to) {
        public Outlook {
            from = List.copyOf(from);
            to = List.copyOf(to);
        }
    }

    /** The shares of one outlook add up to at most 1. */
    public record Share(String cell, double share) {}

    public Anticipation {
        outlooks = List.copyOf(outlooks);
    }
}
