/**
 * The paper's integer program in a compact form. A branch and bound picks the set of open sites; each set that its
 * bounds cannot rule out becomes a small program for OR-Tools. Internal.
 */
@NullMarked
package io.reanchor.solver.exact;

import org.jspecify.annotations.NullMarked;
