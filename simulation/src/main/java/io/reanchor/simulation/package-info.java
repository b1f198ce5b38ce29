/** Runs a log or a scenario under a policy, and compares policies, with no broker. Start at {@link Simulation}. */
@NullMarked
package io.reanchor.simulation;

import org.jspecify.annotations.NullMarked;
