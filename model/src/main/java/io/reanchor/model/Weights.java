package io.reanchor.model;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** How much each of the six cost terms counts, in the paper's equation (7). */
public record Weights(
        double activation, double deployment, double running, double migration, double routing, double reassignment) {
    /** The paper's first set, which lets sessions move for free. */
    public static final Weights SET_1 = new Weights(0.2, 0.2, 0.2, 0.2, 0.2, 0);

    /** The paper's second set, and the default. */
    public static final Weights SET_2 = new Weights(1.0 / 6, 1.0 / 6, 1.0 / 6, 1.0 / 6, 1.0 / 6, 1.0 / 6);

    /** For a region in which nothing runs yet. */
    public static final Weights FIRST_PLACEMENT = new Weights(0.4, 0, 0.4, 0, 0.2, 0);

    /** The terms' names, in order. */
    public static final List<String> TERMS =
            List.of("activation", "deployment", "running", "migration", "routing", "reassignment");

    /**
     * The weights given by name. A missing one is 0.
     *
     * @throws BadInputException for an unknown name, or a weight that is not between 0 and a million
     */
    public static Weights of(Map<String, Double> byTerm) {
        new TreeMap<>(byTerm).forEach((term, weight) -> {
            if (!TERMS.contains(term)) {
                throw new BadInputException(
                        "There is no cost term '" + term + "'. Take " + String.join(", ", TERMS) + ".");
            }
            if (!(weight >= 0 && weight <= 1e6)) {
                throw new BadInputException("The weight of " + term + " must be between 0 and a million.");
            }
        });
        double[] w = TERMS.stream()
                .mapToDouble(term -> byTerm.getOrDefault(term, 0.0))
                .toArray();
        return new Weights(w[0], w[1], w[2], w[3], w[4], w[5]);
    }
}
