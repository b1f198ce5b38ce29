package io.reanchor.solver.search;

import static java.util.Objects.requireNonNull;

import ai.timefold.solver.core.api.score.buildin.hardmediumsoftlong.HardMediumSoftLongScore;
import ai.timefold.solver.core.api.score.calculator.IncrementalScoreCalculator;
import io.reanchor.solver.core.Estate;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The score of {@link Rules}, kept up to date in arrays. */
public final class Tally implements IncrementalScoreCalculator<Roster, HardMediumSoftLongScore> {
    private @Nullable Sums sums;

    @Override
    public void resetWorkingSolution(Roster roster) {
        Sums fresh = new Sums(roster.tariff);
        roster.batches.forEach(batch -> fresh.count(batch, 1));
        sums = fresh;
    }

    @Override
    public void beforeVariableChanged(Object batch, String variable) {
        requireNonNull(sums).count((Batch) batch, -1);
    }

    @Override
    public void afterVariableChanged(Object batch, String variable) {
        requireNonNull(sums).count((Batch) batch, 1);
    }

    @Override
    public void beforeEntityAdded(Object batch) {}

    @Override
    public void afterEntityAdded(Object batch) {
        requireNonNull(sums).count((Batch) batch, 1);
    }

    @Override
    public void beforeEntityRemoved(Object batch) {
        requireNonNull(sums).count((Batch) batch, -1);
    }

    @Override
    public void afterEntityRemoved(Object batch) {}

    @Override
    public HardMediumSoftLongScore calculateScore() {
        Sums now = requireNonNull(sums);
        return HardMediumSoftLongScore.of(-now.broken, -now.rejected, -now.points);
    }

    private static final class Sums {
        final Tariff tariff;
        final Estate estate;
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

        Sums(Tariff tariff) {
            this.tariff = tariff;
            estate = tariff.estate;
            poolMicroCpu = new long[estate.pools];
            poolUsers = new int[estate.pools];
            poolCount = new int[estate.pools];
            siteMicroCpu = new long[estate.sites];
            roleTotal = new int[estate.roles];
            roleArrived = new int[estate.roles];
            arcRoomKbps = new long[estate.index.routes().arcCount()];
            Arrays.setAll(arcRoomKbps, estate.index.routes()::capacityKbps);
        }

        void count(Batch batch, int sign) {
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
                int count = poolUsers[pool] == 0 ? 0 : tariff.instances(pool, poolMicroCpu[pool]);
                if (count != poolCount[pool]) {
                    resize(pool, count);
                }
            }
        }

        private void resize(int pool, int count) {
            int role = estate.role(pool);
            int before = estate.poolBefore[pool];
            scoreAround(pool, -1);
            siteMicroCpu[estate.site(pool)] += (count - poolCount[pool]) * estate.roleMicroCpu[role];
            roleTotal[role] += count - poolCount[pool];
            roleArrived[role] += Math.max(0, count - before) - Math.max(0, poolCount[pool] - before);
            poolCount[pool] = count;
            scoreAround(pool, 1);
        }

        /** Adds or takes back all that a pool, its site and its role contribute. */
        private void scoreAround(int pool, int sign) {
            int role = estate.role(pool);
            int site = estate.site(pool);
            int deployed = Math.max(0, roleTotal[role] - estate.roleBefore[role]);
            broken += sign
                    * (Math.max(0, siteMicroCpu[site] - estate.siteMicroCpu[site])
                            + Math.max(0, roleTotal[role] - estate.instanceLimit[role])
                            + (estate.poolLimit[pool] == 0 ? poolCount[pool] : 0));
            points += sign
                    * ((siteMicroCpu[site] > 0 ? tariff.points(estate.activationPrice[site]) : 0)
                            + poolCount[pool] * tariff.points(estate.runningPrice[pool])
                            + deployed * tariff.points(estate.deploymentPrice[role])
                            + (roleArrived[role] - deployed) * tariff.points(estate.migrationPrice[role]));
        }
    }
}
