/**
 * The second stage, keyed by region, as plain classes with no Kafka: the placement, admission, windows, and the life
 * of a request. {@link io.reanchor.stream.region.Region} is the way in.
 */
@NullMarked
package io.reanchor.stream.region;

import org.jspecify.annotations.NullMarked;
