package io.reanchor.simulation;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.model.Event;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.worker.Planner;
import io.reanchor.solver.worker.SolverPlanner;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.region.Region;
import io.reanchor.stream.region.RegionOutput;
import io.reanchor.stream.region.RegionSettings;
import io.reanchor.stream.region.Reply;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One policy's regions, and the solver that answers them. It stands in for the region stage and the worker. */
final class PolicyRun implements RegionOutput {
    /** A replay reads no wall clock, so any will do. */
    private static final long WALL_MILLIS = 0;

    private final NamedPolicy policy;
    private final long seed;
    private final boolean keepsPlans;
    private final RegionSettings settings;
    private final Planner planner;
    private final SortedMap<String, Region> regions = new TreeMap<>();
    private final Deque<Request> requests = new ArrayDeque<>();
    private final List<QosWindow> windows = new ArrayList<>();
    private final List<PlanUpdate> updates = new ArrayList<>();
    private final Map<String, Solved> lastSolved = new HashMap<>();
    private final List<RunResult.AppliedPlan> plans = new ArrayList<>();
    private final RefusedEvents refusals = new RefusedEvents();

    private record Solved(Problem problem, Plan plan) {}

    PolicyRun(NamedPolicy policy, RegionSettings settings, SolveOptions options, boolean keepsPlans) {
        this.policy = policy;
        this.keepsPlans = keepsPlans;
        this.settings = settings.withPolicy(policy.settings());
        seed = options.seed();
        planner = new SolverPlanner(policy.solver(), options, Clock.systemUTC());
    }

    void receive(String region, Change change) {
        regions.computeIfAbsent(region, added -> new Region(settings, this)).receive(change, WALL_MILLIS);
    }

    /** Brings every region up to the watermark, solving what each asks for on the way. */
    void advance(long watermarkMillis) {
        for (Region region : regions.values()) {
            boolean more = true;
            while (more) {
                more = region.advance(watermarkMillis, WALL_MILLIS) || !requests.isEmpty();
                while (!requests.isEmpty()) {
                    region.reply(Reply.of(solve(requests.remove())), WALL_MILLIS);
                }
            }
        }
    }

    private Answer solve(Request request) {
        Answer answer = planner.answer(request);
        if (keepsPlans && answer.plan() != null) {
            lastSolved.put(request.region(), new Solved(request.problem(), answer.plan()));
        }
        return answer;
    }

    @Override
    public void window(QosWindow window) {
        windows.add(window);
    }

    @Override
    public void request(Supplier<Request> request) {
        requests.add(request.get());
    }

    @Override
    public void planUpdate(PlanUpdate update) {
        updates.add(update);
        Solved solved = update.getState() == PlanState.applied ? lastSolved.remove(update.getRegion()) : null;
        if (solved != null) {
            plans.add(new RunResult.AppliedPlan(update, solved.problem(), solved.plan()));
        }
    }

    @Override
    public void refused(Event event, String reason) {
        refusals.add(reason);
    }

    RefusedEvents refusals() {
        return refusals;
    }

    RunResult result(RefusedEvents refused) {
        Optional<String> failure = updates.stream()
                .filter(update -> update.getState() == PlanState.failed)
                .map(update -> Spelling.printable(policy.name() + " missed a plan. " + update.getReason()))
                .findFirst();
        windows.sort(Comparator.comparing(QosWindow::getWindowEnd).thenComparing(QosWindow::getRegion));
        return new RunResult(
                policy,
                seed,
                windows,
                updates,
                plans,
                Stream.concat(refused.warning().stream(), failure.stream()).toList());
    }
}
