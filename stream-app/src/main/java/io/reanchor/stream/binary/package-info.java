/**
 * The compact encoding of what only the stream-app reads: its state, and the batches between its two stages. What
 * a release wrote must stay readable, so a changed layout needs a new format version and a reader for the old one.
 */
@NullMarked
package io.reanchor.stream.binary;

import org.jspecify.annotations.NullMarked;
