package io.reanchor.solver;

import io.reanchor.model.Placement;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A solver's answer, before it is checked.
 *
 * @param lowerBound a proven bound on the objective of every plan that rejects no more sessions; null for none
 * @param optimal whether no plan rejects fewer sessions, and none that rejects as many is cheaper
 * @param counts what the solver counted on its way, by name
 */
public record Proposal(Placement placement, @Nullable Double lowerBound, boolean optimal, Map<String, Long> counts) {
    /** An answer with no proof and no counts. */
    public static Proposal of(Placement placement) {
        return new Proposal(placement, null, false, Map.of());
    }
}
