/** {@code bench pipeline}: the topology's throughput, its growth with size, its reaction time and its memory. */
@NullMarked
package io.reanchor.cli.bench.pipeline;

import org.jspecify.annotations.NullMarked;
