/** Lays out a network from positions alone, with the paper's sizes. Scenarios and imports share it. */
@NullMarked
package io.reanchor.load.layout;

import org.jspecify.annotations.NullMarked;
