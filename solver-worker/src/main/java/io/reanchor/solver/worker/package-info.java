/** The consumer that answers requests with plans, exactly once, and the step from one to the other. */
@NullMarked
package io.reanchor.solver.worker;

import org.jspecify.annotations.NullMarked;
