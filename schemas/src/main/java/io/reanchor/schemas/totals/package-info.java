/** A run's records, added up. */
@NullMarked
package io.reanchor.schemas.totals;

import org.jspecify.annotations.NullMarked;
