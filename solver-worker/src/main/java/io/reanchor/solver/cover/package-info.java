/** Plans for a region that re-anchors: instances within reach of where sessions will be, with room for them. */
@NullMarked
package io.reanchor.solver.cover;

import org.jspecify.annotations.NullMarked;
