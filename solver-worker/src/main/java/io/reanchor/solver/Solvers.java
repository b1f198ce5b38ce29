package io.reanchor.solver;

import io.reanchor.model.Action;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Network;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.action.Actions;
import io.reanchor.model.check.PlanChecker;
import io.reanchor.model.check.Verdict;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.internal.Plugins;
import io.reanchor.model.route.NetworkIndex;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** The built-in solvers by name, and the one way by which a proposal becomes a plan. */
public final class Solvers {
    private Solvers() {}

    public static List<String> names() {
        return Arrays.stream(BuiltIn.values()).map(BuiltIn::label).toList();
    }

    /**
     * A built-in solver, or a new instance of the {@link Solver} class with this name.
     *
     * @throws BadInputException if there is neither
     */
    public static Solver named(String name) {
        return Arrays.stream(BuiltIn.values())
                .filter(builtIn -> builtIn.label().equals(name))
                .findFirst()
                .<Solver>map(BuiltInSolver::new)
                .or(() -> Plugins.named(name, Solver.class).map(Supplier::get))
                .orElseThrow(() -> new BadInputException("there is no solver " + Spelling.quoted(name) + "."
                        + Spelling.suggestion(name, names()) + " The solvers are " + String.join(", ", names()) + "."));
    }

    public static Plan solve(String solverName, Problem problem, SolveOptions options) {
        return solve(named(solverName), problem, options);
    }

    /**
     * Runs the solver, checks and prices its placement, and lists the actions that lead there.
     *
     * @throws IllegalStateException if the solver's placement breaks a rule
     */
    public static Plan solve(Solver solver, Problem problem, SolveOptions options) {
        return solve(solver, problem, options, NetworkIndex::new);
    }

    /**
     * The same, for a caller that solves many problems on one network and keeps its paths.
     *
     * @param indexOf gives the index of the problem's network
     */
    public static Plan solve(
            Solver solver, Problem problem, SolveOptions options, Function<Network, NetworkIndex> indexOf) {
        long start = System.nanoTime();
        NetworkIndex index = indexOf.apply(problem.network());
        Proposal proposal = solver.propose(problem, index, options);
        Verdict verdict = PlanChecker.check(problem, proposal.placement(), index);
        if (!verdict.valid()) {
            throw new IllegalStateException("solver " + solver.name() + " made an invalid plan: "
                    + verdict.faults().get(0));
        }
        List<Action> actions = Actions.between(problem, proposal.placement());
        return new Plan(
                proposal.placement(),
                verdict.cost(),
                actions,
                solver.name(),
                proposal.lowerBound(),
                proposal.optimal(),
                (double) (System.nanoTime() - start) / 1e6,
                proposal.counts());
    }
}
