package io.reanchor.model;

/** How much each of the six cost terms counts, in the paper's equation (7). */
public record Weights(
        double activation, double deployment, double running, double migration, double routing, double reassignment) {
    /** The paper's first set, which lets sessions move for free. */
    public static final Weights SET_1 = new Weights(0.2, 0.2, 0.2, 0.2, 0.2, 0);

    /** The paper's second set, and the default. */
    public static final Weights SET_2 = new Weights(1.0 / 6, 1.0 / 6, 1.0 / 6, 1.0 / 6, 1.0 / 6, 1.0 / 6);

    /** For a region in which nothing runs yet. */
    public static final Weights FIRST_PLACEMENT = new Weights(0.4, 0, 0.4, 0, 0.2, 0);
}
