/** Plays one log or scenario under several policies and seeds, on the pipeline's own logic and without a broker. */
@NullMarked
package io.reanchor.cli.compare;

import org.jspecify.annotations.NullMarked;
