package io.reanchor.cli.compare;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.console.report.Trial;
import io.reanchor.model.Event;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.solver.worker.Planner;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.region.Region;
import io.reanchor.stream.region.RegionOutput;
import io.reanchor.stream.region.RegionSettings;
import io.reanchor.stream.region.Reply;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;

/** One policy's regions, and the solver that answers them. It stands in for the region stage and the worker. */
final class Lane implements RegionOutput {
    /** A replay reads no wall clock, so any will do. */
    private static final long WALL_MILLIS = 0;

    private final RegionSettings settings;
    private final Planner planner;
    private final SortedMap<String, Region> regions = new TreeMap<>();
    private final Deque<Request> requests = new ArrayDeque<>();
    private final List<QosWindow> windows = new ArrayList<>();
    private final List<PlanUpdate> updates = new ArrayList<>();
    private final Refusals refusals = new Refusals();

    Lane(RegionSettings settings, Planner planner) {
        this.settings = settings;
        this.planner = planner;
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
                    region.reply(Reply.of(planner.answer(requests.remove())), WALL_MILLIS);
                }
            }
        }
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
    }

    @Override
    public void refused(Event event, String reason) {
        refusals.add(reason);
    }

    Refusals refusals() {
        return refusals;
    }

    Trial trial(long seed) {
        return new Trial(seed, windows, updates);
    }

    /** Why the first solve that failed did so. */
    Optional<String> firstFailure() {
        return updates.stream()
                .filter(update -> update.getState() == PlanState.failed)
                .map(PlanUpdate::getReason)
                .findFirst();
    }
}
