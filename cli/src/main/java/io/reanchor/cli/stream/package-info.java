/** The flags that set how the pipeline measures and decides, for every command that runs its logic. */
@NullMarked
package io.reanchor.cli.stream;

import org.jspecify.annotations.NullMarked;
