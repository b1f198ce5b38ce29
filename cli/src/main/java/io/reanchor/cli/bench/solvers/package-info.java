/** Measures the solvers against each other, against the optimum and against the clock. */
@NullMarked
package io.reanchor.cli.bench.solvers;

import org.jspecify.annotations.NullMarked;
