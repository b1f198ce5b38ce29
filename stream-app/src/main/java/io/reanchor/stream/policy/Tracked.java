package io.reanchor.stream.policy;

import io.reanchor.model.check.Risk;

/** An open session, as a policy sees it at a window's end. */
public interface Tracked {
    /** Its cell's number, or {@link NetworkIndex#NONE} outside the network. */
    int cell();

    /** What the mobility model noted of it last time; 0 at first. It is stored with the session. */
    int trail();

    void trail(int trail);

    /** Whether it has a seat, and is over its budget there. */
    boolean overBudget();

    /** The share of its cell's outlook from which its seat would be over budget; 0 with no seat. */
    double risk(Risk risk);
}
