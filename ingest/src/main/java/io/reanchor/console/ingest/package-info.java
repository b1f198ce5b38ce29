/** Turns what is posted over HTTP into events: our own JSON, and a 5G core's notifications (TS 29.508 and 29.518). */
@NullMarked
package io.reanchor.console.ingest;

import org.jspecify.annotations.NullMarked;
