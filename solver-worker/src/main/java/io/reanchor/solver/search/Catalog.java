package io.reanchor.solver.search;

import ai.timefold.solver.core.api.domain.valuerange.CountableValueRange;
import ai.timefold.solver.core.impl.domain.valuerange.AbstractCountableValueRange;
import io.reanchor.solver.core.IndexedProblem;
import io.reanchor.solver.core.SessionProfile;
import io.reanchor.solver.pooled.ChainPlacement;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Numbers choices as the search meets them. There are far too many to list beforehand. */
final class Catalog {
    private static final long ODD = 0x9E3779B97F4A7C15L;

    private final IndexedProblem indexed;
    private final List<ChainPlacement> choices = new ArrayList<>();
    private final List<SessionProfile> profiles = new ArrayList<>();
    private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();

    Catalog(IndexedProblem indexed) {
        this.indexed = indexed;
        numbers.defaultReturnValue(-1);
    }

    ChainPlacement get(int number) {
        return choices.get(number);
    }

    /** The planning variable's range, which grows with the catalog. */
    CountableValueRange<Integer> numbers() {
        return new AbstractCountableValueRange<>() {
            @Override
            public long getSize() {
                return choices.size();
            }

            @Override
            public Integer get(long index) {
                return Math.toIntExact(index);
            }

            @Override
            public boolean contains(@Nullable Integer number) {
                return number != null && number >= 0 && number < choices.size();
            }

            @Override
            public Iterator<Integer> createOriginalIterator() {
                return IntStream.range(0, choices.size()).iterator();
            }

            @Override
            public Iterator<Integer> createRandomIterator(Random random) {
                return random.ints(0, choices.size()).iterator();
            }
        };
    }

    int number(SessionProfile profile, int[] sites, int[] ranks) {
        int size = profile.chain.size();
        long key = profile.number;
        for (int function = 0; function < size; function++) {
            key = (key * ODD + sites[function]) * ODD + ranks[function];
        }
        for (int number; (number = numbers.get(key)) >= 0; key++) {
            ChainPlacement known = choices.get(number);
            if (profiles.get(number).number == profile.number
                    && Arrays.equals(known.sites, 0, size, sites, 0, size)
                    && Arrays.equals(known.ranks, 0, size, ranks, 0, size)) {
                return number;
            }
        }
        numbers.put(key, choices.size());
        profiles.add(profile);
        choices.add(new ChainPlacement(indexed, profile, sites, ranks));
        return choices.size() - 1;
    }
}
