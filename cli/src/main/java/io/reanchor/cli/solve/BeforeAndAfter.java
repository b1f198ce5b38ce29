package io.reanchor.cli.solve;

import io.reanchor.model.Action;
import io.reanchor.model.Cost;
import io.reanchor.model.Instance;
import io.reanchor.model.Placement;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.check.Placements;
import io.reanchor.model.check.PlanChecker;
import io.reanchor.model.check.Verdict;
import io.reanchor.model.file.Spelling;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Prints what a plan changes, and what it costs beside leaving things as they are. */
final class BeforeAndAfter {
    private static final int SHOWN = 8;

    private final Problem problem;
    private final Plan plan;
    private final PrintWriter out;

    BeforeAndAfter(Problem problem, Plan plan, PrintWriter out) {
        this.problem = problem;
        this.plan = plan;
        this.out = out;
    }

    void print(String name) {
        Placement before = Placements.current(problem);
        Placement after = plan.placement();
        Verdict now = PlanChecker.check(problem, before);
        out.println(Spelling.printable(name) + ": " + count(problem.sessions().size(), "session") + ", solved by "
                + plan.solver() + String.format(Locale.ROOT, " in %,.0f ms", plan.solveMillis()));
        row("", "before", "after");
        counts("in violation", now.violations(), 0);
        counts("without a place", before.rejected().size(), after.rejected().size());
        counts("sites open", sites(before), sites(after));
        counts("instances", before.instances().size(), after.instances().size());
        costs("activation", now.cost(), Cost::activation);
        costs("deployment", now.cost(), Cost::deployment);
        costs("running", now.cost(), Cost::running);
        costs("migration", now.cost(), Cost::migration);
        costs("routing", now.cost(), Cost::routing);
        costs("reassignment", now.cost(), Cost::reassignment);
        costs("total cost", now.cost(), Cost::total);
        if (problem.anticipation() != null) {
            costs("anticipation", now.cost(), Cost::anticipation);
        }
        printProof();
        printChanges();
        printRejections();
    }

    void printActions() {
        int step = 0;
        for (Action action : plan.actions()) {
            String sessions = count(action.sessions().size(), "session") + " (" + some(action.sessions()) + ")";
            String from = action.from().isEmpty() ? "" : " from " + String.join(" + ", action.from());
            String text = switch (action.kind()) {
                case OPEN_SITE -> "open " + action.site();
                case DEPLOY_INSTANCE -> "deploy " + action.instance() + " on " + action.site();
                case MIGRATE_INSTANCE ->
                    "migrate " + action.instance() + " from " + action.fromSite() + " to " + action.site();
                case MOVE_SESSIONS -> "move " + sessions + from + " to " + String.join(" + ", action.to());
                case DROP_SESSIONS -> "drop " + sessions + from;
                case RETIRE_INSTANCE -> "retire " + action.instance() + " on " + action.site();
                case CLOSE_SITE -> "close " + action.site();
            };
            line(String.format(Locale.ROOT, "%4d. %s%s", ++step, text, action.breaksFirst() ? ", to make room" : ""));
        }
    }

    private void printProof() {
        Double bound = plan.lowerBound();
        if (plan.optimal()) {
            line("Proven optimal.");
        } else if (bound != null && bound > 0) {
            line(String.format(
                    Locale.ROOT,
                    "At most %.2f %% above the optimum, which is at least %.6f.",
                    100 * (plan.cost().objective() / bound - 1),
                    bound));
        }
    }

    private void printChanges() {
        if (plan.actions().isEmpty()) {
            line("Nothing changes.");
            return;
        }
        list("Opens", Action.Kind.OPEN_SITE, Action::site);
        list("Deploys", Action.Kind.DEPLOY_INSTANCE, action -> action.instance() + " on " + action.site());
        list("Migrates", Action.Kind.MIGRATE_INSTANCE, action -> action.instance() + " to " + action.site());
        list("Retires", Action.Kind.RETIRE_INSTANCE, Action::instance);
        list("Closes", Action.Kind.CLOSE_SITE, Action::site);
        long interrupted = plan.actions().stream()
                .filter(Action::breaksFirst)
                .mapToLong(action -> action.sessions().size())
                .sum();
        line("Moves " + count(Placements.sessionsMoved(problem, plan.placement()), "session") + " to other sites, in "
                + count(plan.actions().size(), "action") + "."
                + (interrupted == 0
                        ? ""
                        : " Lack of room interrupts " + count(interrupted, "session") + " on the way."));
    }

    private void printRejections() {
        List<Placement.Rejection> rejected = plan.placement().rejected();
        rejected.stream()
                .limit(SHOWN)
                .forEach(rejection -> line("Rejects " + rejection.id() + ": " + rejection.reason()));
        if (rejected.size() > SHOWN) {
            line("Rejects " + count(rejected.size() - SHOWN, "more session") + "; the plan's file gives each reason.");
        }
    }

    private void list(String verb, Action.Kind kind, Function<Action, @Nullable String> item) {
        List<String> items = plan.actions().stream()
                .filter(action -> action.kind() == kind)
                .map(action -> String.valueOf(item.apply(action)))
                .toList();
        if (!items.isEmpty()) {
            line(verb + " " + some(items) + ".");
        }
    }

    private static String some(List<String> items) {
        return items.size() <= SHOWN
                ? String.join(", ", items)
                : String.join(", ", items.subList(0, SHOWN)) + " and " + (items.size() - SHOWN) + " more";
    }

    private static long sites(Placement placement) {
        return placement.instances().stream().map(Instance::site).distinct().count();
    }

    private static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    private void counts(String label, long before, long after) {
        row(label, String.format(Locale.ROOT, "%,d", before), String.format(Locale.ROOT, "%,d", after));
    }

    private void costs(String label, Cost before, ToDoubleFunction<Cost> term) {
        row(
                label,
                String.format(Locale.ROOT, "%.6f", term.applyAsDouble(before)),
                String.format(Locale.ROOT, "%.6f", term.applyAsDouble(plan.cost())));
    }

    private void row(String label, String before, String after) {
        line(String.format(Locale.ROOT, "%-16s %10s %10s", label, before, after));
    }

    private void line(String text) {
        out.println("  " + Spelling.printable(text));
    }
}
