/**
 * Turns users' cell lists and traces into a network and an event log. A trace's rows are sorted on disk by device,
 * each device's track becomes sessions and handovers, and those are sorted by time: no step holds the trace.
 */
@NullMarked
package io.reanchor.load.importer;

import org.jspecify.annotations.NullMarked;
