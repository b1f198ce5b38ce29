/** When to reconfigure: the schedulers, the paper's stopping rule, and what they learn from a region's past. */
@NullMarked
package io.reanchor.stream.policy;

import org.jspecify.annotations.NullMarked;
