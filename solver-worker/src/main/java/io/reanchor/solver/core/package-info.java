/** What the solvers share: a problem in numbers, a placement that can be changed and undone, and the way back to ids. Internal. */
@NullMarked
package io.reanchor.solver.core;

import org.jspecify.annotations.NullMarked;
