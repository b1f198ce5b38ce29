package io.reanchor.stream.policy;

import io.reanchor.model.check.Risk;
import java.util.List;
import java.util.stream.Stream;

/** A direct session on the {@link Street}, whose anchor serves the cells up to one site away. */
final class Walker implements Tracked {
    private static final long REACH_NANOS = 30_000;

    int cell;
    private final int anchor;
    private int trail;

    Walker(int cell, int anchor) {
        this.cell = cell;
        this.anchor = anchor;
    }

    static List<Walker> crowd(int size, int cell, int anchor) {
        return Stream.generate(() -> new Walker(cell, anchor)).limit(size).toList();
    }

    @Override
    public int cell() {
        return cell;
    }

    @Override
    public int trail() {
        return trail;
    }

    @Override
    public void trail(int newTrail) {
        trail = newTrail;
    }

    @Override
    public boolean overBudget() {
        return Math.abs(cell - anchor) > 1;
    }

    @Override
    public double risk(Risk risk) {
        return risk.of(cell, anchor, REACH_NANOS);
    }
}
