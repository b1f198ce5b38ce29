package io.reanchor.solver;

import java.util.Locale;

/** The solvers that come with Reanchor. */
enum BuiltIn {
    AUTO,
    DPC,
    DPC_BASIC,
    EXACT,
    GREEDY,
    SORTED_GREEDY,
    TIMEFOLD;

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
