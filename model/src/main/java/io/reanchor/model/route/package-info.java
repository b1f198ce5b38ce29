/** A network in numbered form, for hot loops: its paths, its chains, and the latency that they give. */
@NullMarked
package io.reanchor.model.route;

import org.jspecify.annotations.NullMarked;
