package io.reanchor.model;

import java.util.List;

/**
 * Where sessions are likely to be. A problem has this when its region re-anchors: its plan should then also keep
 * instances running within reach of these cells, with room for the sessions that will come.
 *
 * @param weight what it costs, in the units of a plan's cost, if no session at all finds such instances
 * @param cells the share of sessions expected in each cell, adding up to at most 1
 */
public record Cover(double weight, List<Anticipation.Share> cells) {
    public Cover {
        cells = List.copyOf(cells);
    }
}
