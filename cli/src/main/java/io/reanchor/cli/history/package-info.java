/** Reads what a deployment's topics hold, without joining its groups or writing to them. */
@NullMarked
package io.reanchor.cli.history;

import org.jspecify.annotations.NullMarked;
