package io.reanchor.solver.exact;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import java.util.HashMap;
import java.util.Map;

/**
 * The row that keeps a pool or a link within its capacity. It can count its sessions size by size, in whole
 * numbers: rounding one flow only hands the fraction to the next, while rounding a count settles it.
 */
final class CapacityRow {
    /** With more sizes than this, most counts would each stand for a flow or two. */
    private static final int MAX_SIZES = 16;

    private final MPSolver solver;
    private final MPConstraint row;
    private final boolean bySize;
    private final Map<Double, MPConstraint> sums = new HashMap<>();

    CapacityRow(MPSolver solver, MPConstraint row, boolean bySize) {
        this.solver = solver;
        this.row = row;
        this.bySize = bySize;
    }

    /** Adds a flow whose sessions each take this much. A flow that passes twice is added twice. */
    void add(MPVariable flow, double size) {
        if (bySize && (sums.size() < MAX_SIZES || sums.containsKey(size))) {
            MPConstraint sum = sums.computeIfAbsent(size, this::newSum);
            sum.setCoefficient(flow, sum.getCoefficient(flow) + 1);
        } else {
            row.setCoefficient(flow, row.getCoefficient(flow) + size);
        }
    }

    private MPConstraint newSum(double size) {
        MPVariable count = solver.makeIntVar(0, Double.POSITIVE_INFINITY, "");
        row.setCoefficient(count, size);
        MPConstraint sum = solver.makeConstraint(0, 0);
        sum.setCoefficient(count, -1);
        return sum;
    }
}
