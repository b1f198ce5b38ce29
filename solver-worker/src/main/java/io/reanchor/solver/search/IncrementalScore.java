package io.reanchor.solver.search;

import static java.util.Objects.requireNonNull;

import ai.timefold.solver.core.api.score.buildin.hardmediumsoftlong.HardMediumSoftLongScore;
import ai.timefold.solver.core.api.score.calculator.IncrementalScoreCalculator;
import io.reanchor.solver.core.Substrate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The score of {@link PlacementConstraints}, kept up to date in arrays. */
public final class IncrementalScore implements IncrementalScoreCalculator<PlacementSolution, HardMediumSoftLongScore> {
    private @Nullable Sums sums;

    @Override
    public void resetWorkingSolution(PlacementSolution solution) {
        Sums fresh = new Sums(solution.scale);
        solution.batches.forEach(batch -> fresh.count(batch, 1));
        sums = fresh;
    }

    @Override
    public void beforeVariableChanged(Object batch, String variable) {
        requireNonNull(sums).count((SessionBatch) batch, -1);
    }

    @Override
    public void afterVariableChanged(Object batch, String variable) {
        requireNonNull(sums).count((SessionBatch) batch, 1);
    }

    @Override
    public void beforeEntityAdded(Object batch) {}

    @Override
    public void afterEntityAdded(Object batch) {
        requireNonNull(sums).count((SessionBatch) batch, 1);
    }

    @Override
    public void beforeEntityRemoved(Object batch) {
        requireNonNull(sums).count((SessionBatch) batch, -1);
    }

    @Override
    public void afterEntityRemoved(Object batch) {}

    @Override
    public HardMediumSoftLongScore calculateScore() {
        Sums now = requireNonNull(sums);
        return HardMediumSoftLongScore.of(-now.broken, -now.rejected, -now.points);
    }

    private static final class Sums {
        final ScoreScale scale;
        final Substrate substrate;
        final long[] poolMicroCpu;
        final int[] poolUsers;
        final int[] poolCount;
        final long[] siteMicroCpu;
        final int[] roleTotal;
        final int[] roleArrived;
        final long[] arcRoomKbps;
        long broken;
        long rejected;
        long points;

        Sums(ScoreScale scale) {
            this.scale = scale;
            substrate = scale.substrate;
            poolMicroCpu = new long[substrate.pools];
            poolUsers = new int[substrate.pools];
            poolCount = new int[substrate.pools];
            siteMicroCpu = new long[substrate.sites];
            roleTotal = new int[substrate.roles];
            roleArrived = new int[substrate.roles];
            arcRoomKbps = new long[substrate.index.routes().arcCount()];
            Arrays.setAll(arcRoomKbps, substrate.index.routes()::capacityKbps);
        }

        void count(SessionBatch batch, int sign) {
            if (batch.choiceNumber == null) {
                rejected += (long) sign * batch.size;
                return;
            }
            broken += sign * (batch.nanosOverBudget() + batch.clashes());
            points += sign * (batch.routingPoints() + batch.reassignmentPoints() + batch.anticipationPoints());
            for (int arc : batch.choice().arcs) {
                broken -= Math.max(0, -arcRoomKbps[arc]);
                arcRoomKbps[arc] -= sign * batch.kbps;
                broken += Math.max(0, -arcRoomKbps[arc]);
            }
            for (int pool : batch.choice().pools) {
                poolMicroCpu[pool] += sign * batch.microCpu;
                poolUsers[pool] += sign;
                int count = poolUsers[pool] == 0 ? 0 : scale.instances(pool, poolMicroCpu[pool]);
                if (count != poolCount[pool]) {
                    resize(pool, count);
                }
            }
        }

        private void resize(int pool, int count) {
            int role = substrate.role(pool);
            int before = substrate.poolBefore[pool];
            scoreAround(pool, -1);
            siteMicroCpu[substrate.site(pool)] += (count - poolCount[pool]) * substrate.roleMicroCpu[role];
            roleTotal[role] += count - poolCount[pool];
            roleArrived[role] += Math.max(0, count - before) - Math.max(0, poolCount[pool] - before);
            poolCount[pool] = count;
            scoreAround(pool, 1);
        }

        /** Adds or takes back all that a pool, its site and its role contribute. */
        private void scoreAround(int pool, int sign) {
            int role = substrate.role(pool);
            int site = substrate.site(pool);
            int deployed = Math.max(0, roleTotal[role] - substrate.roleBefore[role]);
            broken += sign
                    * (Math.max(0, siteMicroCpu[site] - substrate.siteMicroCpu[site])
                            + Math.max(0, roleTotal[role] - substrate.instanceLimit[role])
                            + (substrate.poolLimit[pool] == 0 ? poolCount[pool] : 0));
            points += sign
                    * ((siteMicroCpu[site] > 0 ? scale.points(substrate.activationPrice[site]) : 0)
                            + poolCount[pool] * scale.points(substrate.runningPrice[pool])
                            + deployed * scale.points(substrate.deploymentPrice[role])
                            + (roleArrived[role] - deployed) * scale.points(substrate.migrationPrice[role]));
        }
    }
}
