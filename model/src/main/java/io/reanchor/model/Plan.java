package io.reanchor.model;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A solver's answer to a problem.
 *
 * @param actions the steps that lead to the placement, in a safe order
 * @param lowerBound a proven bound on {@link Cost#objective()}, where there is one
 * @param optimal whether the plan is proven to be the best
 * @param counts what the solver counted on its way, such as step-backs, by name
 */
public record Plan(
        Placement placement,
        Cost cost,
        List<Action> actions,
        String solver,
        @Nullable Double lowerBound,
        boolean optimal,
        double solveMillis,
        Map<String, Long> counts) {

    public Plan {
        actions = List.copyOf(actions);
        counts = Collections.unmodifiableSortedMap(new TreeMap<>(counts));
    }
}
