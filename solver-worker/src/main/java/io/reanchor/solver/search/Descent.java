package io.reanchor.solver.search;

import ai.timefold.solver.core.api.solver.Solver;
import java.util.Iterator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of a Timefold solver on one kind of move. It ends when moves stop helping, or its budget is spent. */
final class Descent implements MoveSource {
    private final Solver<PlacementSolution> solver;
    private final Draft draft;
    private final Supplier<@Nullable Reassignment> attempts;
    private final BooleanSupplier spent;
    private final int patience;
    private int fruitless;

    /** @param attempts works out a move on the draft, or gives null */
    Descent(
            Solver<PlacementSolution> solver,
            Draft draft,
            Supplier<@Nullable Reassignment> attempts,
            BooleanSupplier spent,
            int patience) {
        this.solver = solver;
        this.draft = draft;
        this.attempts = attempts;
        this.spent = spent;
        this.patience = patience;
    }

    /** The best solution found, which is no worse than the batches given. */
    PlacementSolution run(List<SessionBatch> batches) {
        solver.addEventListener(event -> fruitless = 0);
        return solver.solve(new PlacementSolution(draft.scale, this, batches));
    }

    @Override
    public Iterator<Reassignment> from(PlacementSolution solution) {
        draft.follow(solution.batches);
        return Stream.generate(this::next).iterator();
    }

    private Reassignment next() {
        while (fruitless++ < patience && !spent.getAsBoolean()) {
            Reassignment move = attempts.get();
            if (move != null) {
                return move;
            }
        }
        solver.terminateEarly();
        return draft.take();
    }
}
