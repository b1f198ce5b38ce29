/** Seeded crowds that move through a city's streets, as streams of events in time order. */
@NullMarked
package io.reanchor.load.scenario;

import org.jspecify.annotations.NullMarked;
