package io.reanchor.solver.timefold;

import static ai.timefold.solver.core.api.score.buildin.hardmediumsoftlong.HardMediumSoftLongScore.ONE_HARD;
import static ai.timefold.solver.core.api.score.buildin.hardmediumsoftlong.HardMediumSoftLongScore.ONE_MEDIUM;
import static ai.timefold.solver.core.api.score.buildin.hardmediumsoftlong.HardMediumSoftLongScore.ONE_SOFT;
import static ai.timefold.solver.core.api.score.stream.ConstraintCollectors.sumLong;

import ai.timefold.solver.core.api.score.stream.Constraint;
import ai.timefold.solver.core.api.score.stream.ConstraintFactory;
import ai.timefold.solver.core.api.score.stream.ConstraintProvider;
import ai.timefold.solver.core.api.score.stream.Joiners;
import ai.timefold.solver.core.api.score.stream.bi.BiConstraintStream;
import ai.timefold.solver.core.api.score.stream.tri.TriConstraintStream;
import ai.timefold.solver.core.api.score.stream.uni.UniConstraintStream;
import io.reanchor.model.route.Route;
import io.reanchor.solver.core.Substrate;
import io.reanchor.solver.pooled.BatchPlacement;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** The model as Timefold constraints, one for each rule and each cost. A pool's CPU counts as one sum. */
public final class PlacementConstraints implements ConstraintProvider {
    /** A pool, arc, site or role, by its number. */
    record Part(ProblemFacts facts, int number) {
        Substrate substrate() {
            return facts.substrate();
        }
    }

    @Override
    public Constraint[] defineConstraints(ConstraintFactory factory) {
        return new Constraint[] {
            instanceCpu(factory),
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
            pathTerm(factory, "routing", placement -> placement.routingCost),
            pathTerm(factory, "reassignment", placement -> placement.reassignmentCost),
            pathTerm(factory, "anticipation", placement -> placement.riskCost)
        };
    }

    private static Constraint instanceCpu(ConstraintFactory factory) {
        return uses(factory, placement -> placement.pools)
                .groupBy((batch, pool) -> pool.number(), sumLong((batch, pool) -> batch.sessions.microCpu))
                .join(PlannedPool.class, Joiners.equal((number, microCpu) -> number, pool -> pool.number))
                .penalizeLong(ONE_HARD, (number, microCpu, pool) -> Math.max(0, microCpu - microCpuOf(pool)))
                .asConstraint("instance CPU");
    }

    private static Constraint siteCpu(ConstraintFactory factory) {
        return runningPools(factory)
                .groupBy(pool -> new Part(pool.facts, pool.site()), sumLong(PlacementConstraints::microCpuOf))
                .penalizeLong(
                        ONE_HARD,
                        (site, microCpu) -> Math.max(0, microCpu - site.substrate().siteMicroCpu[site.number()]))
                .asConstraint("site CPU");
    }

    private static Constraint siteRoles(ConstraintFactory factory) {
        return runningPools(factory)
                .filter(pool -> pool.facts.substrate().poolLimit[pool.number] == 0)
                .penalizeLong(ONE_HARD, pool -> pool.instances)
                .asConstraint("site roles");
    }

    private static Constraint linkBandwidth(ConstraintFactory factory) {
        return uses(factory, PlacementConstraints::arcs)
                .groupBy((batch, arc) -> arc, sumLong((batch, arc) -> batch.sessions.kbps))
                .penalizeLong(
                        ONE_HARD,
                        (arc, kbps) -> Math.max(
                                0, kbps - arc.substrate().index.routes().capacityKbps(arc.number())))
                .asConstraint("link bandwidth");
    }

    private static Constraint instanceLimit(ConstraintFactory factory) {
        return totalAndArrivedByRole(factory)
                .penalizeLong(
                        ONE_HARD,
                        (role, total, arrived) -> Math.max(0, total - role.substrate().instanceLimit[role.number()]))
                .asConstraint("instance limit");
    }

    private static Constraint antiAffinity(ConstraintFactory factory) {
        return factory.forEach(PlannedBatch.class)
                .penalizeLong(ONE_HARD, PlannedBatch::clashes)
                .asConstraint("anti-affinity");
    }

    private static Constraint latency(ConstraintFactory factory) {
        return factory.forEach(PlannedBatch.class)
                .penalizeLong(ONE_HARD, PlannedBatch::nanosOverBudget)
                .asConstraint("latency");
    }

    private static Constraint rejection(ConstraintFactory factory) {
        return factory.forEachIncludingUnassigned(PlannedBatch.class)
                .filter(batch -> batch.placementNumber == null)
                .penalizeLong(ONE_MEDIUM, batch -> batch.sessions.size())
                .asConstraint("rejection");
    }

    private static Constraint activation(ConstraintFactory factory) {
        return runningPools(factory)
                .groupBy(pool -> new Part(pool.facts, pool.site()))
                .penalizeLong(ONE_SOFT, site -> site.facts().points(site.substrate().activationPrice[site.number()]))
                .asConstraint("activation");
    }

    private static Constraint deployment(ConstraintFactory factory) {
        return totalAndArrivedByRole(factory)
                .penalizeLong(
                        ONE_SOFT,
                        (role, total, arrived) -> deployed(role, total)
                                * role.facts().points(role.substrate().deploymentPrice[role.number()]))
                .asConstraint("deployment");
    }

    private static Constraint running(ConstraintFactory factory) {
        return runningPools(factory)
                .penalizeLong(
                        ONE_SOFT,
                        pool -> pool.instances * pool.facts.points(pool.facts.substrate().runningPrice[pool.number]))
                .asConstraint("running");
    }

    private static Constraint migration(ConstraintFactory factory) {
        return totalAndArrivedByRole(factory)
                .penalizeLong(
                        ONE_SOFT,
                        (role, total, arrived) -> (arrived - deployed(role, total))
                                * role.facts().points(role.substrate().migrationPrice[role.number()]))
                .asConstraint("migration");
    }

    private static Constraint pathTerm(ConstraintFactory factory, String name, ToDoubleFunction<BatchPlacement> cost) {
        return factory.forEach(PlannedBatch.class)
                .penalizeLong(ONE_SOFT, batch -> batch.facts.points(cost.applyAsDouble(batch.placement())))
                .asConstraint(name);
    }

    private static long microCpuOf(PlannedPool pool) {
        return pool.instances * pool.facts.substrate().roleMicroCpu[pool.role()];
    }

    private static long deployed(Part role, long total) {
        return Math.max(0, total - role.substrate().roleBefore[role.number()]);
    }

    private static int[] arcs(BatchPlacement placement) {
        IntArrayList arcs = new IntArrayList();
        for (Route route : placement.routes) {
            for (int hop = 0; hop < route.hops(); hop++) {
                arcs.add(route.arc(hop));
            }
        }
        return arcs.toIntArray();
    }

    private static BiConstraintStream<PlannedBatch, Part> uses(
            ConstraintFactory factory, Function<BatchPlacement, int[]> parts) {
        return factory.forEach(PlannedBatch.class)
                .expand(batch -> Arrays.stream(parts.apply(batch.placement()))
                        .mapToObj(number -> new Part(batch.facts, number))
                        .toList())
                .flattenLast(list -> list);
    }

    private static UniConstraintStream<PlannedPool> runningPools(ConstraintFactory factory) {
        return factory.forEach(PlannedPool.class).filter(pool -> pool.instances > 0);
    }

    private static TriConstraintStream<Part, Long, Long> totalAndArrivedByRole(ConstraintFactory factory) {
        return runningPools(factory)
                .groupBy(
                        pool -> new Part(pool.facts, pool.role()),
                        sumLong((PlannedPool pool) -> pool.instances),
                        sumLong(PlannedPool::arrived));
    }
}
