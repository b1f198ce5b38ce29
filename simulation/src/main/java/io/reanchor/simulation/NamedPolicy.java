package io.reanchor.simulation;

import io.reanchor.model.BadInputException;
import io.reanchor.solver.Solver;
import io.reanchor.solver.Solvers;
import io.reanchor.stream.internal.PolicyText;
import io.reanchor.stream.policy.CustomScheduler;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.policy.SchedulerPlugin;
import java.util.function.Supplier;

/** A policy to run: when a region is reconfigured, and which solver makes its plans. */
public record NamedPolicy(String name, PolicySettings settings, Solver solver) {
    /** The paper's stopping rule and its heuristic. */
    public static final NamedPolicy DEFAULT = new NamedPolicy("osr", PolicySettings.DEFAULTS, Solvers.named("dpc"));

    private static final String SOLVER = "solver";

    /**
     * Reads a policy as {@code compare --policy} does: a scheduler and its flags joined by plus signs, like
     * {@code forecast+anticipate+horizon=1h+solver=auto}.
     *
     * @throws BadInputException if the text is no policy
     */
    public static NamedPolicy of(String text) {
        return DEFAULT.changedBy(text);
    }

    /** A scheduler of your own. The supplier must give a new instance each time, unless that keeps no state. */
    public static NamedPolicy of(String name, Supplier<? extends CustomScheduler> scheduler) {
        return new NamedPolicy(name, DEFAULT.settings.withPlugin(new SchedulerPlugin(name, scheduler)), DEFAULT.solver);
    }

    /** Like {@link #of(String)}, but what the text leaves out stays as it is in this policy. */
    public NamedPolicy changedBy(String text) {
        NamedPolicy policy = named(text.strip());
        for (PolicyText.Flag flag : PolicyText.flags(text)) {
            policy = policy.with(flag.name(), flag.value());
        }
        return policy;
    }

    /** A copy with one more flag: {@code solver}, or one that {@link PolicySettings#with} takes. */
    public NamedPolicy with(String flag, String value) {
        if (!flag.equals(SOLVER)) {
            return new NamedPolicy(name, settings.with(flag, value), solver);
        }
        if (value.isEmpty()) {
            throw new BadInputException("solver needs a value");
        }
        return withSolver(Solvers.named(value));
    }

    /** A copy with another solver, which may be your own. Several threads may call it at once. */
    public NamedPolicy withSolver(Solver newSolver) {
        return new NamedPolicy(name, settings, newSolver);
    }

    public NamedPolicy named(String newName) {
        return new NamedPolicy(newName, settings, solver);
    }
}
