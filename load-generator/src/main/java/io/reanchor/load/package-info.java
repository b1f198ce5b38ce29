/** Feeds the pipeline: a log's clock, and the publisher that sends networks, events and watermarks to Kafka. */
@NullMarked
package io.reanchor.load;

import org.jspecify.annotations.NullMarked;
