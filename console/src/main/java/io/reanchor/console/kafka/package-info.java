/** How the console reads and writes topics. */
@NullMarked
package io.reanchor.console.kafka;

import org.jspecify.annotations.NullMarked;
