package io.reanchor.model.file;

import io.reanchor.model.Event;

/** One line of an event log. Lines are numbered from 1. */
public sealed interface LogLine {
    long number();

    /** A line that holds a valid event. */
    record Good(long number, Event event) implements LogLine {}

    /** A line that cannot be used. Its text is cut at {@link Limits#LINE_CHARS}. */
    record Bad(long number, String text, String reason) implements LogLine {}
}
