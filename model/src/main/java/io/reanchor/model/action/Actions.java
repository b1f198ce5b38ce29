package io.reanchor.model.action;

import io.reanchor.model.Action;
import io.reanchor.model.Instance;
import io.reanchor.model.Placement;
import io.reanchor.model.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Lists the steps that lead from what runs now to a placement. */
public final class Actions {
    private Actions() {}

    /**
     * The steps in make-before-break order: open sites, deploy or migrate instances, move sessions, drop those that
     * lose their place, retire instances, close sites. An instance that keeps its id on another site migrates, and
     * takes its sessions along.
     *
     * <p>No step puts a site or an instance over its CPU. Where that needs it, the kinds interleave, and sessions make
     * a stopover on spare room or on a temporary instance. Only where no site has the CPU for that are some sessions
     * dropped, with {@link Action#breaksFirst()} set, until a later step gives them their new place. Latency budgets,
     * link bandwidth and instance limits are sure to hold only once all steps are done.
     */
    public static List<Action> between(Problem problem, Placement placement) {
        List<Action> steps = new Transition(problem, placement).steps();
        Set<String> before = sitesOf(problem.instances());
        Set<String> after = sitesOf(placement.instances());
        Set<String> used = new TreeSet<>(before);
        steps.stream().map(Action::site).filter(Objects::nonNull).forEach(used::add);
        List<Action> actions = new ArrayList<>();
        used.stream()
                .filter(site -> !before.contains(site))
                .forEach(site -> actions.add(on(Action.Kind.OPEN_SITE, site)));
        actions.addAll(steps);
        used.stream()
                .filter(site -> !after.contains(site))
                .forEach(site -> actions.add(on(Action.Kind.CLOSE_SITE, site)));
        return List.copyOf(actions);
    }

    private static Set<String> sitesOf(List<Instance> instances) {
        return instances.stream().map(Instance::site).collect(Collectors.toCollection(TreeSet::new));
    }

    private static Action on(Action.Kind kind, String site) {
        return new Action(kind, site, null, null, null, List.of(), List.of(), List.of(), false);
    }
}
