package io.reanchor.solver;

import java.util.Locale;

/** The solvers that come with Reanchor. */
enum BuiltIn {
    DPC,
    DPC_BASIC,
    GREEDY,
    SORTED_GREEDY;

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
