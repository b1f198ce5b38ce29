package io.reanchor.stream.policy;

import io.reanchor.model.check.Risk;
import io.reanchor.model.route.NetworkIndex;

/** An open session, as a policy sees it at a window's end. */
public interface Tracked {
    /** Its cell's number, or {@link NetworkIndex#NONE} outside the network. */
    int cell();

    /** What the mobility model noted of it last time; 0 at first. It is stored with the session. */
    int trail();

    void trail(int trail);

    /** Whether it has a place, and is over its budget there. */
    boolean overBudget();

    /** The share of its cell's outlook from which it would be over budget on its present instances; 0 with none. */
    double risk(Risk risk);
}
