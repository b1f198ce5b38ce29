package io.reanchor.solver.core;

import io.reanchor.model.Anticipation;
import io.reanchor.model.check.Risk;
import io.reanchor.model.route.NetworkIndex;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What one session's path adds to the objective: its routing, and under anticipation its risk. Every solver prices
 * paths here, so a new term for them goes into {@link #pathCost} and nowhere else.
 */
public final class SessionPricing {
    /** What a risk of 1 adds to the objective. */
    private final double riskPrice;

    /** A risk fills its tables as it goes, so each thread has its own. */
    private final Map<Thread, Risk> risks = new ConcurrentHashMap<>();

    private final Function<Thread, Risk> newRisk;
    private final int[] outlookOfCell;

    SessionPricing(NetworkIndex index, @Nullable Anticipation anticipation, long sessions) {
        newRisk = thread -> new Risk(index, anticipation);
        risks.put(Thread.currentThread(), new Risk(index, anticipation));
        riskPrice = anticipation == null ? 0 : anticipation.weight() / sessions;
        outlookOfCell = new int[index.cellCount()];
        Arrays.fill(outlookOfCell, -1);
        for (int outlook = 0;
                anticipation != null && outlook < anticipation.outlooks().size();
                outlook++) {
            for (String cell : anticipation.outlooks().get(outlook).from()) {
                outlookOfCell[index.cell(cell)] = outlook;
            }
        }
    }

    /** Whether paths cost anything but their routing. */
    public boolean anticipates() {
        return riskPrice > 0;
    }

    /** The cost of a path, given each function's site and the one-way delay of the hop into it. */
    public double pathCost(SessionProfile profile, int[] sites, long[] hopNanos) {
        return routingCost(profile, hopNanos) + riskCost(profile, sites, hopNanos);
    }

    public double routingCost(SessionProfile profile, long[] hopNanos) {
        return profile.routingPrice * profile.chain.routingNanos(hopNanos);
    }

    /** The part of {@link #pathCost} that is not routing. It is never negative, and no detour lowers it. */
    public double riskCost(SessionProfile profile, int[] sites, long[] hopNanos) {
        return riskPrice == 0
                ? 0
                : riskPrice * risk().of(profile.cell, profile.chain, sites, hopNanos, profile.budgetNanos);
    }

    /** No session's {@link #riskCost} is higher. */
    public double highestRiskCost() {
        return riskPrice;
    }

    /** Profiles of one chain and one class have the same {@link #riskCost} on the same sites. */
    public long riskClass(SessionProfile profile) {
        int outlook = outlookOfCell[profile.cell];
        return riskPrice == 0 || outlook < 0 ? -1 : profile.budgetNanos * outlookOfCell.length + outlook;
    }

    /**
     * For searches that price part of a chain: the risk, not yet priced, that the hop from the cell to this site comes
     * to take longer than so much.
     */
    public double risk(SessionProfile profile, int firstSite, long allowanceNanos) {
        return risk().of(profile.cell, firstSite, allowanceNanos);
    }

    private Risk risk() {
        Risk known = risks.get(Thread.currentThread());
        return known != null ? known : risks.computeIfAbsent(Thread.currentThread(), newRisk);
    }
}
