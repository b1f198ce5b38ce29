/** Hands the actions of applied plans to an orchestrator over HTTP: signed, in order, at least once. */
@NullMarked
package io.reanchor.console.webhook;

import org.jspecify.annotations.NullMarked;
