package io.reanchor.load.layout;

import io.reanchor.model.Chain;
import io.reanchor.model.Demand;
import io.reanchor.model.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** The demands and sizes of the paper's Table 4. */
public final class PaperSizes {
    public static final long RAN_RTT_NANOS = 500_000;
    public static final long DATA_NETWORK_NANOS = 100_000;
    public static final long PROCESSING_NANOS = 50_000;
    public static final long SITE_MICRO_CPU = 40_000_000;
    public static final long INSTANCE_MICRO_CPU = 2_000_000;
    public static final long LINK_KBPS = 10_000_000;
    /** The most sessions that the paper puts on these sizes. */
    public static final int SESSIONS = 1_000;

    /** Every mix of the three chains, three CPU sizes, three bandwidths and two budgets. */
    public static final List<Demand> DEMANDS = demands();

    private PaperSizes() {}

    public static Demand draw(SplittableRandom random) {
        return DEMANDS.get(random.nextInt(DEMANDS.size()));
    }

    /** By how much sites and links must grow to be no fuller with this many sessions than the paper's are. */
    public static int growth(long sessions) {
        return Math.toIntExact(Math.max(1, (sessions + SESSIONS - 1) / SESSIONS));
    }

    private static List<Demand> demands() {
        List<Demand> demands = new ArrayList<>();
        for (Chain chain : Chain.STANDARD) {
            for (long microCpu : new long[] {10_000, 50_000, 100_000}) {
                for (long kbps : new long[] {1_000, 10_000, 50_000}) {
                    demands.add(Demand.of(chain.name(), microCpu, kbps, 950_000));
                    demands.add(Demand.of(chain.name(), microCpu, kbps, 1_000_000));
                }
            }
        }
        return List.copyOf(demands);
    }

    /**
     * The three roles, with room for the mean demand of so many sessions and some spare instances. The paper's three
     * spares cannot cover an area that is wider than a session's reach.
     */
    public static List<Role> roles(
            long instanceMicroCpu, long processingNanos, List<Demand> demands, long sessions, int spareInstances) {
        return Stream.of(Role.PSA, Role.I_UPF, Role.MI_UPF)
                .map(role -> {
                    double meanMicroCpu = demands.stream()
                            .mapToDouble(demand -> (double) demand.microCpu() * functions(demand.chain(), role))
                            .average()
                            .orElse(0);
                    int most = (int)
                            (Math.ceil(meanMicroCpu * (double) sessions / (double) instanceMicroCpu) + spareInstances);
                    return new Role(role, instanceMicroCpu, processingNanos, most, 1, 1, 1);
                })
                .toList();
    }

    private static long functions(String chain, String role) {
        return Chain.STANDARD.stream()
                .filter(standard -> standard.name().equals(chain))
                .flatMap(standard -> standard.steps().stream())
                .filter(step -> step.role().equals(role))
                .count();
    }
}
