/**
 * Reads and writes networks, problems, plans, event logs and settings. Every reader takes its characters from
 * {@link io.reanchor.model.file.TextInput}, and refuses bad input with a {@link io.reanchor.model.BadInputException}
 * that gives the place and the cause.
 */
@NullMarked
package io.reanchor.model.file;

import org.jspecify.annotations.NullMarked;
