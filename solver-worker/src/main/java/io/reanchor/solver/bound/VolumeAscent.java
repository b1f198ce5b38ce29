package io.reanchor.solver.bound;

import java.util.Arrays;

/**
 * Barahona and Anbil's volume algorithm, which raises a Lagrangian bound. Each step starts from the best multipliers so
 * far, and goes along a running mean of the subgradients. Rows may be added on the way.
 */
final class VolumeAscent {
    private static final double MEMORY = 0.99;
    private static final int PATIENCE = 16;
    private static final double FIRST_STEP = 0.1;
    private static final double LAST_STEP = 1e-3;

    /** A restart begins near a good point, and so takes a narrower range of steps. */
    private static final double RESTART_STEP = 0.05;

    private static final double LAST_RESTART_STEP = 5e-3;

    /** The multipliers to try next. */
    double[] multipliers = new double[0];

    /** By how much the relaxed solution at those multipliers breaks each row. The caller fills it. */
    double[] violations = new double[0];

    private double[] centre = new double[0];
    private double[] direction = new double[0];
    private double[] weights = new double[0];
    private int rows;
    private int freeRows;
    private double best = Double.NEGATIVE_INFINITY;
    private double step = FIRST_STEP;
    private double lastStep = LAST_STEP;
    private int stalled;
    private int rounds;

    /**
     * Adds a row, and returns its number. Equations come first.
     *
     * @param weight how far its multiplier moves for a violation of 1, relative to the others
     * @param equation whether the multiplier may be negative
     */
    int addRow(double multiplier, double weight, boolean equation) {
        if (rows == centre.length) {
            int size = 64 + 2 * rows;
            multipliers = Arrays.copyOf(multipliers, size);
            violations = Arrays.copyOf(violations, size);
            centre = Arrays.copyOf(centre, size);
            direction = Arrays.copyOf(direction, size);
            weights = Arrays.copyOf(weights, size);
        }
        multipliers[rows] = multiplier;
        centre[rows] = multiplier;
        weights[rows] = weight;
        freeRows += equation ? 1 : 0;
        return rows++;
    }

    int rows() {
        return rows;
    }

    double best() {
        return best;
    }

    boolean converged() {
        return step < lastStep;
    }

    /** Forgets the best value, as the problem has changed, and goes on from the best multipliers. */
    void restart() {
        System.arraycopy(centre, 0, multipliers, 0, rows);
        best = Double.NEGATIVE_INFINITY;
        step = RESTART_STEP;
        lastStep = LAST_RESTART_STEP;
    }

    /**
     * Takes the value and the violations at the present multipliers, and chooses the next ones.
     *
     * @param target a value that the bound cannot pass
     */
    void advance(double value, double target) {
        double memory = Math.min(MEMORY, 1 - 1.0 / ++rounds);
        boolean better = value > best;
        double agreement = 0;
        double norm = 0;
        for (int row = 0; row < rows; row++) {
            centre[row] = better ? multipliers[row] : centre[row];
            double slope = memory * direction[row] + (1 - memory) * violations[row];
            direction[row] = slope;
            if (row < freeRows || slope > 0 || centre[row] > 0) {
                agreement += weights[row] * slope * violations[row];
                norm += weights[row] * slope * slope;
            }
        }
        if (better) {
            best = value;
            stalled = 0;
            step = agreement > 0 ? Math.min(2, 1.1 * step) : step;
        } else if (++stalled == PATIENCE) {
            stalled = 0;
            step *= 0.66;
        }
        double length = norm > 0 ? step * Math.max(0, target - best) / norm : 0;
        for (int row = 0; row < rows; row++) {
            double next = centre[row] + length * weights[row] * direction[row];
            multipliers[row] = row < freeRows || next > 0 ? next : 0;
        }
    }
}
