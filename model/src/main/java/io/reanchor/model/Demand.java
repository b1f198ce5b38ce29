package io.reanchor.model;

/**
 * What a session asks of the network, wherever it is. Each function of the chain takes the full CPU, and each hop
 * the full bandwidth.
 */
public record Demand(
        String chain, long microCpu, long kbps, long budgetNanos, double routingCost, double reassignmentCost) {

    /** A demand with unit costs. */
    public static Demand of(String chain, long microCpu, long kbps, long budgetNanos) {
        return new Demand(chain, microCpu, kbps, budgetNanos, 1, 1);
    }

    public Demand withBudgetNanos(long newBudgetNanos) {
        return new Demand(chain, microCpu, kbps, newBudgetNanos, routingCost, reassignmentCost);
    }
}
