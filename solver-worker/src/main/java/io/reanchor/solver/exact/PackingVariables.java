package io.reanchor.solver.exact;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The part of a program that packs a pool's sessions onto single instances. It is needed only where their sizes do not
 * divide one another, so that what fits in sum may not fit in fact.
 */
final class PackingVariables {
    private final MPSolver solver;
    private final long grainMicroCpu;
    private final int most;
    private final List<MPConstraint> instances = new ArrayList<>();
    private final Map<Long, Size> sizes = new HashMap<>();

    /** The sessions of one size: how many sit on each instance, and how many of those have been handed out. */
    private static final class Size {
        final MPConstraint allPacked;
        final List<MPVariable> packed = new ArrayList<>();
        int instance;
        long taken;

        Size(MPConstraint allPacked) {
            this.allPacked = allPacked;
        }
    }

    PackingVariables(MPSolver solver, MPVariable count, int most, long usableMicroCpu, long grainMicroCpu) {
        this.solver = solver;
        this.grainMicroCpu = grainMicroCpu;
        this.most = most;
        MPConstraint allCounted = solver.makeConstraint(0, 0);
        allCounted.setCoefficient(count, -1);
        MPVariable previous = null;
        for (int instance = 0; instance < most; instance++) {
            MPVariable runs = solver.makeBoolVar("");
            allCounted.setCoefficient(runs, 1);
            MPConstraint cpu = solver.makeConstraint(Double.NEGATIVE_INFINITY, 0);
            cpu.setCoefficient(runs, -Scip.grains(usableMicroCpu, grainMicroCpu));
            instances.add(cpu);
            if (previous != null) {
                MPConstraint inTurn = solver.makeConstraint(0, 1);
                inTurn.setCoefficient(previous, 1);
                inTurn.setCoefficient(runs, -1);
            }
            previous = runs;
        }
    }

    /** Requires each session of a flow to be on one instance. */
    void add(MPVariable flow, long microCpu) {
        if (microCpu > 0) {
            sizes.computeIfAbsent(microCpu, this::newSize).allPacked.setCoefficient(flow, -1);
        }
    }

    /** After a solve: the instance for one more session of this size, or -1. */
    int next(long microCpu) {
        Size size = sizes.get(microCpu);
        for (; size != null && size.instance < most; size.instance++, size.taken = 0) {
            if (size.taken++ < Math.round(size.packed.get(size.instance).solutionValue())) {
                return size.instance;
            }
        }
        return -1;
    }

    private Size newSize(long microCpu) {
        Size size = new Size(solver.makeConstraint(0, 0));
        for (MPConstraint cpu : instances) {
            MPVariable packed = solver.makeIntVar(0, Double.POSITIVE_INFINITY, "");
            cpu.setCoefficient(packed, Scip.grains(microCpu, grainMicroCpu));
            size.allPacked.setCoefficient(packed, 1);
            size.packed.add(packed);
        }
        return size;
    }
}
