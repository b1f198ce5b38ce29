package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Anticipation.Share;
import io.reanchor.model.Cover;
import io.reanchor.model.Demand;
import io.reanchor.model.Network;
import io.reanchor.model.Weights;
import io.reanchor.model.internal.DemandMix;
import io.reanchor.model.internal.UpfSelection;
import io.reanchor.model.route.ChainShape;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.policy.Policy;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a region that re-anchors when a plan is worth making. At each window's end it adds up what the present
 * instances cost beyond what the last plan left: sessions that found no place, places that are short of cover or room,
 * and instances that stand idle. Once the sum reaches the price of a plan, it asks for one.
 */
final class CoverWatch {
    /** In the units of a plan's cost, times minutes. */
    private static final double PLAN_PRICE = 0.05;

    /** A role on a site is short of room when only this much is left of what the last plan kept free. */
    private static final double LOW_ROOM = 0.25;

    /** How long a session that finds no place is expected to stay over budget. */
    private static final double STRANDED_MINUTES = 30;

    /** Room that a plan kept free counts as idle if it is still free after this long. */
    private static final double HEADROOM_MINUTES = 30;

    /** This much of an instance never counts as idle, since a new plan would keep it too. */
    private static final double KEPT_FREE_INSTANCES = 0.3;

    private static final int MOST_SESSIONS_TRIED = 200;

    private final LivePlacement placement;
    private final Policy policy;
    private final StepLog steps;
    private final Weights weights;
    private final double windowMinutes;

    /** By role and site, the free CPU right after the last plan. Empty if there was none on this network. */
    private long[] plannedFreeMicroCpu = new long[0];

    private double plannedShortShare;
    private double minutesSincePlan;
    private long stepsSeen;
    private double sessionsDebt;
    private double shortageDebt;
    private double idleDebt;

    CoverWatch(RegionParts region) {
        placement = region.placement();
        policy = region.policy();
        steps = region.steps();
        weights = region.settings().weights();
        windowMinutes = region.settings().windowMillis() / 60_000.0;
    }

    /** Why a plan is due at this window's end, or null if none is. */
    @Nullable
    String atWindowEnd() {
        Usage usage = placement.usage();
        long arrivals = steps.count() - stepsSeen;
        stepsSeen = steps.count();
        minutesSincePlan += windowMinutes;
        if (!policy.settings().reanchor().on()
                || policy.settings().neverReconfigures()
                || usage.running().isEmpty()) {
            return null;
        }
        long[] free = freeMicroCpu();
        Reachability anywhere = new Reachability(placement);
        double stranded = stranded(anywhere);
        // A place that is short harms only the sessions that arrive, by an admission or a re-anchoring.
        double shortShare = arrivals == 0 ? 0 : Math.max(0, shortShare(free, anywhere) - plannedShortShare);
        double price = policy.settings().reanchor().coverWeight() / Math.max(1, usage.sessions());
        // Any plan must mend an overloaded link, and that moves healthy sessions. Saving an instance is not worth it.
        long idle = usage.anyLinkOverloaded() ? 0 : idleInstances(free);
        sessionsDebt += price * stranded * windowMinutes;
        shortageDebt += price * arrivals * shortShare * STRANDED_MINUTES;
        idleDebt = idle == 0
                ? 0
                : idleDebt
                        + windowMinutes
                                * weights.running()
                                * idle
                                / usage.scales().running();
        if (sessionsDebt + shortageDebt + idleDebt < PLAN_PRICE || (stranded == 0 && shortShare == 0 && idle == 0)) {
            return null;
        }
        if (stranded > 0 && sessionsDebt >= idleDebt) {
            return "No running instance can take " + Sentences.sessions((int) Math.round(stranded)) + " over budget.";
        }
        return idle > 0 && (shortShare == 0 || idleDebt > shortageDebt)
                ? "Room for " + idle + (idle == 1 ? " instance" : " instances") + " stands idle."
                : String.format(
                        Locale.ROOT,
                        "Cover or room is short where %.2f %% of the sessions are expected.",
                        100 * shortShare);
    }

    /** Takes the present placement as the measure for the windows to come. */
    void planApplied() {
        reset();
        if (policy.settings().reanchor().on()) {
            plannedFreeMicroCpu = freeMicroCpu();
            plannedShortShare = shortShare(plannedFreeMicroCpu, new Reachability(placement));
        }
    }

    /** Forgets the last plan, which was made for another network or policy. */
    void reset() {
        plannedFreeMicroCpu = new long[0];
        plannedShortShare = 0;
        minutesSincePlan = 0;
        stepsSeen = steps.count();
        sessionsDebt = 0;
        shortageDebt = 0;
        idleDebt = 0;
    }

    /** The sessions over budget that the running instances cannot take, and that a plan could help. Of many, it tries a sample. */
    private double stranded(Reachability anywhere) {
        Usage usage = placement.usage();
        List<LiveSession> sample = placement.sessions().stream()
                .filter(LiveSession::overBudget)
                .limit(MOST_SESSIONS_TRIED)
                .toList();
        long stranded = sample.stream()
                .filter(session -> !placement
                        .chooser()
                        .possible(
                                session.cell,
                                session.shape(),
                                session.demand,
                                (role, site) -> usage.firstWithRoom(role, site, session.demand.microCpu()) != null))
                .filter(session -> anywhere.possible(session.cell, session.shape(), session.demand))
                .count();
        return (double) stranded * (usage.violations() - usage.waiting()) / Math.max(1, sample.size());
    }

    /** The expected share of sessions in places where a plan could serve them, and the running instances soon cannot. */
    private double shortShare(long[] free, Reachability anywhere) {
        Cover cover = requireNonNull(policy.cover());
        NetworkIndex index = placement.index();
        double share = 0;
        for (DemandMix.Kind kind : DemandMix.of(
                placement.sessions().stream().filter(LiveSession::onNetwork).map(session -> session.demand))) {
            ChainShape chain = requireNonNull(index.chain(kind.demand().chain()));
            PathChooser.RoleAtSite roomy = (role, site) -> {
                int group = role * index.siteCount() + site;
                return free[group] >= Math.max((double) kind.demand().microCpu(), LOW_ROOM * plannedFree(group));
            };
            for (Share place : cover.cells()) {
                int cell = index.cell(place.cell());
                if (!placement.chooser().possible(cell, chain, kind.demand(), roomy)
                        && anywhere.possible(cell, chain, kind.demand())) {
                    share += kind.share() * place.share();
                }
            }
        }
        return share;
    }

    /**
     * The instances that could go. Room that the last plan kept free counts too, more and more as time passes.
     */
    private long idleInstances(long[] free) {
        NetworkIndex index = placement.index();
        double stillExpected = Math.max(0, 1 - minutesSincePlan / HEADROOM_MINUTES);
        long idle = 0;
        for (int group = 0; group < free.length; group++) {
            long size = index.network().roles().get(group / index.siteCount()).microCpu();
            boolean emptied = free[group] == size && plannedFree(group) < size;
            idle += emptied
                    ? 1
                    : (long) Math.max(
                            0,
                            (free[group] - Math.max(KEPT_FREE_INSTANCES * size, stillExpected * plannedFree(group)))
                                    / size);
        }
        return idle;
    }

    private long plannedFree(int group) {
        return group < plannedFreeMicroCpu.length ? plannedFreeMicroCpu[group] : 0;
    }

    private long[] freeMicroCpu() {
        int sites = placement.index().siteCount();
        long[] free = new long[placement.index().network().roles().size() * sites];
        Arrays.setAll(free, group -> placement.usage().freeMicroCpu(group / sites, group % sites));
        return free;
    }

    /** Whether any plan could serve a demand from a cell, with every usable site open and empty. */
    private static final class Reachability {
        private final NetworkIndex index;
        private final UpfSelection selection;

        Reachability(LivePlacement placement) {
            index = placement.index();
            selection = new UpfSelection(
                    index,
                    IntStream.range(0, index.siteCount())
                            .filter(site -> !placement.drainedSites().contains(index.nodeId(site)))
                            .toArray());
        }

        boolean possible(int cell, ChainShape chain, Demand demand) {
            Network network = index.network();
            return selection.possible(
                    index.cellNode(cell),
                    chain,
                    demand,
                    (function, site) ->
                            network.sites().get(site).canHost(network.roles().get(chain.role(function))));
        }
    }

    void write(BinaryOut out) {
        out.each(Arrays.stream(plannedFreeMicroCpu).boxed().toList(), out::number);
        out.number(stepsSeen)
                .real(minutesSincePlan)
                .real(plannedShortShare)
                .real(sessionsDebt)
                .real(shortageDebt)
                .real(idleDebt);
    }

    void read(BinaryIn in) {
        plannedFreeMicroCpu =
                in.list(in::number).stream().mapToLong(Long::longValue).toArray();
        stepsSeen = in.number();
        minutesSincePlan = in.real();
        plannedShortShare = in.real();
        sessionsDebt = in.real();
        shortageDebt = in.real();
        idleDebt = in.real();
    }
}
