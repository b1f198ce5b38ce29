/** The long-running services' commands, and what each has: logs, health, metrics and a clean stop. */
@NullMarked
package io.reanchor.cli.service;

import org.jspecify.annotations.NullMarked;
