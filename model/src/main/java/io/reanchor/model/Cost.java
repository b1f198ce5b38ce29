package io.reanchor.model;

/** A plan's weighted cost terms: the paper's six, and beside them the price of the expected violations. */
public record Cost(
        double activation,
        double deployment,
        double running,
        double migration,
        double routing,
        double reassignment,
        double anticipation) {

    /** The paper's equation (7). */
    public double total() {
        return activation + deployment + running + migration + routing + reassignment;
    }

    /** What solvers minimise. */
    public double objective() {
        return total() + anticipation;
    }
}
