package io.reanchor.load.importer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class DiskSorterTest {
    @Property(seed = "1", tries = 50)
    void runsOfAnySizeMergeIntoAStableSortAndLeaveNoFile(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 1_500) int runRecords) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        List<List<Long>> records = IntStream.range(0, random.nextInt(3_000))
                .mapToObj(i -> List.of(random.nextLong(-3, 3), random.nextLong(5), (long) i))
                .collect(Collectors.toCollection(ArrayList::new));
        Path folder = Files.createTempDirectory("sorter");
        List<List<Long>> sorted = new ArrayList<>();

        try (DiskSorter sorter = new DiskSorter(3, folder, runRecords)) {
            records.forEach(record -> sorter.add(record.get(0), record.get(1), record.get(2)));
            for (DiskSorter.Cursor cursor = sorter.sorted(); cursor.next(); ) {
                sorted.add(List.of(cursor.get(0), cursor.get(1), cursor.get(2)));
            }
        }

        records.sort(
                Comparator.<List<Long>, Long>comparing(record -> record.get(0)).thenComparing(record -> record.get(1)));
        assertThat(sorted).isEqualTo(records);
        assertThat(folder).isEmptyDirectory();
        Files.delete(folder);
    }
}
