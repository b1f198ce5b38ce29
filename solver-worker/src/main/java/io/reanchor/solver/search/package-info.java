/** Local search with Timefold: batches of like sessions are the planning entities, and each picks a choice. Internal. */
@NullMarked
package io.reanchor.solver.search;

import org.jspecify.annotations.NullMarked;
