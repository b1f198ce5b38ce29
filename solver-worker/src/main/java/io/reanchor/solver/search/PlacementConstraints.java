package io.reanchor.solver.search;

import static ai.timefold.solver.core.api.score.buildin.hardmediumsoftlong.HardMediumSoftLongScore.ONE_HARD;
import static ai.timefold.solver.core.api.score.buildin.hardmediumsoftlong.HardMediumSoftLongScore.ONE_MEDIUM;
import static ai.timefold.solver.core.api.score.buildin.hardmediumsoftlong.HardMediumSoftLongScore.ONE_SOFT;
import static ai.timefold.solver.core.api.score.stream.ConstraintCollectors.sumLong;

import ai.timefold.solver.core.api.score.stream.Constraint;
import ai.timefold.solver.core.api.score.stream.ConstraintFactory;
import ai.timefold.solver.core.api.score.stream.ConstraintProvider;
import ai.timefold.solver.core.api.score.stream.bi.BiConstraintStream;
import ai.timefold.solver.core.api.score.stream.tri.TriConstraintStream;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.ChainPlacement;
import java.util.Arrays;
import java.util.function.Function;

/**
 * The model as Timefold constraints, one for each rule and each cost. A pool runs as many instances as its load needs,
 * so none is empty or over its CPU. {@link IncrementalScore} computes the same score incrementally, and is tested against these.
 */
public final class PlacementConstraints implements ConstraintProvider {
    /** A pool, arc, site or role, by its number. */
    record Part(ScoreScale scale, int number) {
        Substrate substrate() {
            return scale.substrate;
        }

        Part site() {
            return new Part(scale, substrate().site(number));
        }

        Part role() {
            return new Part(scale, substrate().role(number));
        }
    }

    @Override
    public Constraint[] defineConstraints(ConstraintFactory factory) {
        return new Constraint[] {
            siteCpu(factory),
            siteRoles(factory),
            linkBandwidth(factory),
            instanceLimit(factory),
            antiAffinity(factory),
            latency(factory),
            rejection(factory),
            activation(factory),
            deployment(factory),
            running(factory),
            migration(factory),
            routing(factory),
            reassignment(factory),
            anticipation(factory)
        };
    }

    Constraint siteCpu(ConstraintFactory factory) {
        return instancesByPool(factory)
                .groupBy(
                        (pool, count) -> pool.site(),
                        sumLong((pool, count) -> count
                                * pool.substrate().roleMicroCpu[pool.role().number()]))
                .penalizeLong(
                        ONE_HARD,
                        (site, microCpu) -> Math.max(0, microCpu - site.substrate().siteMicroCpu[site.number()]))
                .asConstraint("site CPU");
    }

    Constraint siteRoles(ConstraintFactory factory) {
        return instancesByPool(factory)
                .filter((pool, count) -> pool.substrate().poolLimit[pool.number()] == 0)
                .penalizeLong(ONE_HARD, (pool, count) -> count)
                .asConstraint("site roles");
    }

    Constraint linkBandwidth(ConstraintFactory factory) {
        return uses(factory, choice -> choice.arcs)
                .groupBy((batch, arc) -> arc, sumLong((batch, arc) -> batch.kbps))
                .penalizeLong(
                        ONE_HARD,
                        (arc, kbps) -> Math.max(
                                0, kbps - arc.substrate().index.routes().capacityKbps(arc.number())))
                .asConstraint("link bandwidth");
    }

    Constraint instanceLimit(ConstraintFactory factory) {
        return totalAndArrivedByRole(factory)
                .penalizeLong(
                        ONE_HARD,
                        (role, total, arrived) -> Math.max(0, total - role.substrate().instanceLimit[role.number()]))
                .asConstraint("instance limit");
    }

    Constraint antiAffinity(ConstraintFactory factory) {
        return factory.forEach(SessionBatch.class)
                .penalizeLong(ONE_HARD, SessionBatch::clashes)
                .asConstraint("anti-affinity");
    }

    Constraint latency(ConstraintFactory factory) {
        return factory.forEach(SessionBatch.class)
                .penalizeLong(ONE_HARD, SessionBatch::nanosOverBudget)
                .asConstraint("latency");
    }

    Constraint rejection(ConstraintFactory factory) {
        return factory.forEachIncludingUnassigned(SessionBatch.class)
                .filter(batch -> batch.choiceNumber == null)
                .penalizeLong(ONE_MEDIUM, batch -> batch.size)
                .asConstraint("rejection");
    }

    Constraint activation(ConstraintFactory factory) {
        return instancesByPool(factory)
                .groupBy((pool, count) -> pool.site())
                .penalizeLong(ONE_SOFT, site -> site.scale().points(site.substrate().activationPrice[site.number()]))
                .asConstraint("activation");
    }

    Constraint deployment(ConstraintFactory factory) {
        return totalAndArrivedByRole(factory)
                .penalizeLong(
                        ONE_SOFT,
                        (role, total, arrived) -> deployed(role, total)
                                * role.scale().points(role.substrate().deploymentPrice[role.number()]))
                .asConstraint("deployment");
    }

    Constraint running(ConstraintFactory factory) {
        return instancesByPool(factory)
                .penalizeLong(
                        ONE_SOFT,
                        (pool, count) -> count * pool.scale().points(pool.substrate().runningPrice[pool.number()]))
                .asConstraint("running");
    }

    Constraint migration(ConstraintFactory factory) {
        return totalAndArrivedByRole(factory)
                .penalizeLong(
                        ONE_SOFT,
                        (role, total, arrived) -> (arrived - deployed(role, total))
                                * role.scale().points(role.substrate().migrationPrice[role.number()]))
                .asConstraint("migration");
    }

    Constraint routing(ConstraintFactory factory) {
        return factory.forEach(SessionBatch.class)
                .penalizeLong(ONE_SOFT, SessionBatch::routingPoints)
                .asConstraint("routing");
    }

    Constraint reassignment(ConstraintFactory factory) {
        return factory.forEach(SessionBatch.class)
                .penalizeLong(ONE_SOFT, SessionBatch::reassignmentPoints)
                .asConstraint("reassignment");
    }

    Constraint anticipation(ConstraintFactory factory) {
        return factory.forEach(SessionBatch.class)
                .penalizeLong(ONE_SOFT, SessionBatch::anticipationPoints)
                .asConstraint("anticipation");
    }

    private static long deployed(Part role, long total) {
        return Math.max(0, total - role.substrate().roleBefore[role.number()]);
    }

    private static BiConstraintStream<SessionBatch, Part> uses(
            ConstraintFactory factory, Function<ChainPlacement, int[]> parts) {
        return factory.forEach(SessionBatch.class)
                .expand(batch -> Arrays.stream(parts.apply(batch.choice()))
                        .mapToObj(number -> new Part(batch.scale, number))
                        .toList())
                .flattenLast(list -> list);
    }

    private static BiConstraintStream<Part, Long> instancesByPool(ConstraintFactory factory) {
        return uses(factory, choice -> choice.pools)
                .groupBy((batch, pool) -> pool, sumLong((batch, pool) -> batch.microCpu))
                .map((pool, microCpu) -> pool, (pool, microCpu) ->
                        (long) pool.scale().instances(pool.number(), microCpu));
    }

    private static TriConstraintStream<Part, Long, Long> totalAndArrivedByRole(ConstraintFactory factory) {
        return instancesByPool(factory)
                .groupBy(
                        (pool, count) -> pool.role(),
                        sumLong((pool, count) -> count),
                        sumLong((pool, count) -> Math.max(0, count - pool.substrate().poolBefore[pool.number()])));
    }
}
