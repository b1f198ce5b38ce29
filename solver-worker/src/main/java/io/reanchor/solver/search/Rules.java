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
import io.reanchor.solver.core.Estate;
import io.reanchor.solver.pooled.Choice;
import java.util.Arrays;
import java.util.function.Function;

/**
 * The model as Timefold constraints, one for each rule and each cost. A pool runs as many instances as its load needs,
 * so none is empty or over its CPU. {@link Tally} computes the same score incrementally, and is tested against these.
 */
public final class Rules implements ConstraintProvider {
    /** A pool, arc, site or role, by its number. */
    record Part(Tariff tariff, int number) {
        Estate estate() {
            return tariff.estate;
        }

        Part site() {
            return new Part(tariff, estate().site(number));
        }

        Part role() {
            return new Part(tariff, estate().role(number));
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
                        sumLong((pool, count) ->
                                count * pool.estate().roleMicroCpu[pool.role().number()]))
                .penalizeLong(
                        ONE_HARD, (site, microCpu) -> Math.max(0, microCpu - site.estate().siteMicroCpu[site.number()]))
                .asConstraint("site CPU");
    }

    Constraint siteRoles(ConstraintFactory factory) {
        return instancesByPool(factory)
                .filter((pool, count) -> pool.estate().poolLimit[pool.number()] == 0)
                .penalizeLong(ONE_HARD, (pool, count) -> count)
                .asConstraint("site roles");
    }

    Constraint linkBandwidth(ConstraintFactory factory) {
        return uses(factory, choice -> choice.arcs)
                .groupBy((batch, arc) -> arc, sumLong((batch, arc) -> batch.kbps))
                .penalizeLong(
                        ONE_HARD,
                        (arc, kbps) ->
                                Math.max(0, kbps - arc.estate().index.routes().capacityKbps(arc.number())))
                .asConstraint("link bandwidth");
    }

    Constraint instanceLimit(ConstraintFactory factory) {
        return totalAndArrivedByRole(factory)
                .penalizeLong(
                        ONE_HARD,
                        (role, total, arrived) -> Math.max(0, total - role.estate().instanceLimit[role.number()]))
                .asConstraint("instance limit");
    }

    Constraint antiAffinity(ConstraintFactory factory) {
        return factory.forEach(Batch.class)
                .penalizeLong(ONE_HARD, Batch::clashes)
                .asConstraint("anti-affinity");
    }

    Constraint latency(ConstraintFactory factory) {
        return factory.forEach(Batch.class)
                .penalizeLong(ONE_HARD, Batch::nanosOverBudget)
                .asConstraint("latency");
    }

    Constraint rejection(ConstraintFactory factory) {
        return factory.forEachIncludingUnassigned(Batch.class)
                .filter(batch -> batch.choiceNumber == null)
                .penalizeLong(ONE_MEDIUM, batch -> batch.size)
                .asConstraint("rejection");
    }

    Constraint activation(ConstraintFactory factory) {
        return instancesByPool(factory)
                .groupBy((pool, count) -> pool.site())
                .penalizeLong(ONE_SOFT, site -> site.tariff().points(site.estate().activationPrice[site.number()]))
                .asConstraint("activation");
    }

    Constraint deployment(ConstraintFactory factory) {
        return totalAndArrivedByRole(factory)
                .penalizeLong(
                        ONE_SOFT,
                        (role, total, arrived) -> deployed(role, total)
                                * role.tariff().points(role.estate().deploymentPrice[role.number()]))
                .asConstraint("deployment");
    }

    Constraint running(ConstraintFactory factory) {
        return instancesByPool(factory)
                .penalizeLong(
                        ONE_SOFT,
                        (pool, count) -> count * pool.tariff().points(pool.estate().runningPrice[pool.number()]))
                .asConstraint("running");
    }

    Constraint migration(ConstraintFactory factory) {
        return totalAndArrivedByRole(factory)
                .penalizeLong(
                        ONE_SOFT,
                        (role, total, arrived) -> (arrived - deployed(role, total))
                                * role.tariff().points(role.estate().migrationPrice[role.number()]))
                .asConstraint("migration");
    }

    Constraint routing(ConstraintFactory factory) {
        return factory.forEach(Batch.class)
                .penalizeLong(ONE_SOFT, Batch::routingPoints)
                .asConstraint("routing");
    }

    Constraint reassignment(ConstraintFactory factory) {
        return factory.forEach(Batch.class)
                .penalizeLong(ONE_SOFT, Batch::reassignmentPoints)
                .asConstraint("reassignment");
    }

    Constraint anticipation(ConstraintFactory factory) {
        return factory.forEach(Batch.class)
                .penalizeLong(ONE_SOFT, Batch::anticipationPoints)
                .asConstraint("anticipation");
    }

    private static long deployed(Part role, long total) {
        return Math.max(0, total - role.estate().roleBefore[role.number()]);
    }

    private static BiConstraintStream<Batch, Part> uses(ConstraintFactory factory, Function<Choice, int[]> parts) {
        return factory.forEach(Batch.class)
                .expand(batch -> Arrays.stream(parts.apply(batch.choice()))
                        .mapToObj(number -> new Part(batch.tariff, number))
                        .toList())
                .flattenLast(list -> list);
    }

    private static BiConstraintStream<Part, Long> instancesByPool(ConstraintFactory factory) {
        return uses(factory, choice -> choice.pools)
                .groupBy((batch, pool) -> pool, sumLong((batch, pool) -> batch.microCpu))
                .map((pool, microCpu) -> pool, (pool, microCpu) ->
                        (long) pool.tariff().instances(pool.number(), microCpu));
    }

    private static TriConstraintStream<Part, Long, Long> totalAndArrivedByRole(ConstraintFactory factory) {
        return instancesByPool(factory)
                .groupBy(
                        (pool, count) -> pool.role(),
                        sumLong((pool, count) -> count),
                        sumLong((pool, count) -> Math.max(0, count - pool.estate().poolBefore[pool.number()])));
    }
}
