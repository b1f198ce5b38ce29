package io.reanchor.model.internal;

import io.reanchor.model.Demand;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sums a region's sessions up as a few typical demands, to ask where sessions like them could be served. */
public final class DemandMix {
    /** A chain with more budgets than this has them rounded down to so many levels. */
    private static final int LEVELS = 3;

    /** A share of the sessions, and a demand that asks as much as the most exacting of them. */
    public record Kind(Demand demand, double share) {}

    private DemandMix() {}

    /** In order of chain and budget. */
    public static List<Kind> of(Stream<Demand> demands) {
        Map<Demand, Long> counts = demands.collect(Collectors.groupingBy(demand -> demand, Collectors.counting()));
        double all = counts.values().stream().mapToLong(Long::longValue).sum();
        Map<String, SortedMap<Long, List<Demand>>> byChain = counts.keySet().stream()
                .collect(Collectors.groupingBy(
                        Demand::chain,
                        TreeMap::new,
                        Collectors.groupingBy(Demand::budgetNanos, TreeMap::new, Collectors.toList())));
        List<Kind> kinds = new ArrayList<>();
        byChain.forEach((chain, byBudget) -> {
            List<List<Demand>> budgets = List.copyOf(byBudget.values());
            int levels = Math.min(LEVELS, budgets.size());
            for (int level = 0; level < levels; level++) {
                List<Demand> alike =
                        budgets.subList(level * budgets.size() / levels, (level + 1) * budgets.size() / levels).stream()
                                .flatMap(List::stream)
                                .toList();
                long microCpu = alike.stream().mapToLong(Demand::microCpu).max().orElseThrow();
                long sessions = alike.stream()
                        .mapToLong(demand -> counts.getOrDefault(demand, 0L))
                        .sum();
                kinds.add(new Kind(Demand.of(chain, microCpu, 0, alike.get(0).budgetNanos()), sessions / all));
            }
        });
        return kinds;
    }
}
