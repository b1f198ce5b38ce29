/** The Kafka Streams side: thin processors around the two plain stages, and the journals that keep their state. */
@NullMarked
package io.reanchor.stream.topology;

import org.jspecify.annotations.NullMarked;
