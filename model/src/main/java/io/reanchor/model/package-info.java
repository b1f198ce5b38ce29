/**
 * What Reanchor reasons about: networks, sessions, problems, plans and events, as immutable records. Quantities
 * that meet a limit are whole numbers (see {@link io.reanchor.model.Units}), so that comparing them is exact.
 */
@NullMarked
package io.reanchor.model;

import org.jspecify.annotations.NullMarked;
