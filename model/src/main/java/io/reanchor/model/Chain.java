package io.reanchor.model;

import java.util.List;

/** A tree of functions rooted at a session's cell. Each leaf ends a branch. */
public record Chain(String name, List<Step> steps) {
    /** The {@code after} of a function that the cell feeds. */
    public static final int CELL = -1;

    public static final Chain DIRECT = new Chain("direct", List.of(new Step(Role.PSA, CELL)));
    public static final Chain RELAYED =
            new Chain("relayed", List.of(new Step(Role.I_UPF, CELL), new Step(Role.PSA, 0)));
    public static final Chain BRANCHED =
            new Chain("branched", List.of(new Step(Role.MI_UPF, CELL), new Step(Role.PSA, 0), new Step(Role.PSA, 0)));
    public static final List<Chain> STANDARD = List.of(DIRECT, RELAYED, BRANCHED);

    /** One function. {@code after} is the index of an earlier function, or {@link #CELL}. */
    public record Step(String role, int after) {}

    public Chain {
        steps = List.copyOf(steps);
    }
}
