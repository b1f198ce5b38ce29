package io.reanchor.model.check;

import io.reanchor.model.Cost;
import java.util.List;

/**
 * What the checker finds. A placement that breaks a rule is still priced, as far as it can be read.
 *
 * @param faults the first broken rules, in words; empty for a valid placement
 * @param violations the placed sessions that are over their latency budget
 */
public record Verdict(List<String> faults, Cost cost, int violations) {
    public Verdict {
        faults = List.copyOf(faults);
    }

    public boolean valid() {
        return faults.isEmpty();
    }
}
