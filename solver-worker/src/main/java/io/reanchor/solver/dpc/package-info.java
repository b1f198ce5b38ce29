/** The paper's heuristic, DPC-UPCR (its Algorithm 1), and the two greedy baselines. Internal. */
@NullMarked
package io.reanchor.solver.dpc;

import org.jspecify.annotations.NullMarked;
