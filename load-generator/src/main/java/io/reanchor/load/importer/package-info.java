/**
 * Turns users' cell lists and traces into a network and an event log. No step holds a whole trace in memory.
 *
 * <ol>
 *   <li>{@code TraceReader} gives each file to its {@code TraceFormat}. Formats that are tables, of traces, cells, sites
 *       or links, come through a {@code TableSource}.
 *   <li>{@code SortedTrace} sorts the rows on disk, and plays them back as {@code Tracks}.
 *   <li>{@code PreparedTrace} cuts the tracks to a period, removes glitches, and lays a grid if there are no cells.
 *   <li>{@code SessionLog} turns tracks into sessions and handovers, and sorts those by time.
 *   <li>{@code NetworkDraft} lays out sites and links, and sizes them for the sessions.
 * </ol>
 */
@NullMarked
package io.reanchor.load.importer;

import org.jspecify.annotations.NullMarked;
