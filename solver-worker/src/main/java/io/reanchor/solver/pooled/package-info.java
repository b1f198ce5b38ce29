/**
 * The problem with each pool's CPU taken as one sum, which is how the local search and the integer program see it: a
 * session picks sites, and only afterwards is it packed onto instances. Internal.
 */
@NullMarked
package io.reanchor.solver.pooled;

import org.jspecify.annotations.NullMarked;
