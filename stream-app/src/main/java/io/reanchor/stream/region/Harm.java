package io.reanchor.stream.region;

import io.reanchor.avro.QosWindow;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;

/**
 * What sessions have suffered in the open window. In a region's first window only the re-anchorings are counted,
 * since a run from nothing spends that window waiting for its first placement.
 */
final class Harm {
    private long millisOverBudget;
    private int sessionsMoved;
    private int interruptions;
    private int reanchorings;
    private int reanchoringsShown;
    private int corrections;

    void overBudget(int sessions, long millis) {
        millisOverBudget += sessions * millis;
    }

    void planApplied(int moved, int interrupted) {
        sessionsMoved += moved;
        interruptions += interrupted;
    }

    void reanchored() {
        sessionsMoved++;
        reanchorings++;
    }

    void reanchoringShown() {
        reanchoringsShown++;
    }

    void corrected(int count) {
        corrections += count;
    }

    /** Puts the figures on the window's record, and starts again from 0. */
    void closeInto(QosWindow window, boolean first) {
        if (!first) {
            window.setSecondsOverBudget(millisOverBudget / 1_000.0);
            window.setSessionsMoved(sessionsMoved);
            window.setInterruptions(interruptions);
        }
        window.setReanchorings(reanchorings);
        window.setReanchoringsShown(reanchoringsShown);
        window.setCorrections(corrections);
        clear();
    }

    void clear() {
        millisOverBudget = 0;
        sessionsMoved = 0;
        interruptions = 0;
        reanchorings = 0;
        reanchoringsShown = 0;
        corrections = 0;
    }

    void write(BinaryOut out) {
        out.number(millisOverBudget).number(sessionsMoved).number(interruptions);
        out.number(reanchorings).number(reanchoringsShown).number(corrections);
    }

    void read(BinaryIn in) {
        millisOverBudget = in.number();
        sessionsMoved = in.integer();
        interruptions = in.integer();
        reanchorings = in.integer();
        reanchoringsShown = in.integer();
        corrections = in.integer();
    }
}
