package io.reanchor.load.importer;

import io.reanchor.model.Position;

/** Tracks without the positions that a rule turns down. Their rows are listed as dropped. */
final class FilteredTracks implements Tracks {
    interface Rule {
        /** The index counts the positions of the unfiltered tracks, from 0. */
        boolean drops(long index, Position position);
    }

    private final Tracks all;
    private final Rule rule;
    private final String reason;
    private final DroppedRows drops;
    private boolean listed;

    FilteredTracks(Tracks all, Rule rule, String reason, DroppedRows drops) {
        this.all = all;
        this.rule = rule;
        this.reason = reason;
        this.drops = drops;
    }

    @Override
    public void play(Listener listener) {
        all.play(new Listener() {
            private long index;
            private long lastDropped = MADE_UP;

            @Override
            public void at(int device, long time, long until, Position position, long origin) {
                if (!rule.drops(index++, position)) {
                    listener.at(device, time, until, position, origin);
                } else if (!listed && origin != lastDropped) {
                    // One row may give many positions.
                    lastDropped = origin;
                    drops.add(origin, new BadRow(reason, Positions.text(position)));
                }
            }
        });
        listed = true;
    }
}
