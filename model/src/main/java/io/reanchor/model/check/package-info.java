/** The rules that a plan must keep, and what it costs. Every solver's answer passes through {@link PlanChecker}. */
@NullMarked
package io.reanchor.model.check;

import org.jspecify.annotations.NullMarked;
