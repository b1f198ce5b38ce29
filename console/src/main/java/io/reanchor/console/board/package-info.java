/** What the topics say about each region, folded into the views that the API gives out. */
@NullMarked
package io.reanchor.console.board;

import org.jspecify.annotations.NullMarked;
