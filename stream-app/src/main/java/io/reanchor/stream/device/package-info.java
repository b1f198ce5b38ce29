/** The first stage, keyed by device: it validates and orders events, and turns them into changes for regions. */
@NullMarked
package io.reanchor.stream.device;

import org.jspecify.annotations.NullMarked;
