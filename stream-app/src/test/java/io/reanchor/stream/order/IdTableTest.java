package io.reanchor.stream.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class IdTableTest {
    private record Named(String id, int serial) implements IdTable.Row {
        @Override
        public int touch() {
            return serial;
        }
    }

    @Property(tries = 50, seed = "1")
    void itBehavesLikeALinkedHashMap(@ForAll long seed) {
        Random random = new Random(seed);
        IdTable<Named> table = new IdTable<>();
        Map<String, Named> expected = new LinkedHashMap<>();

        for (int step = 0; step < 3_000; step++) {
            // "Aa" and "BB" have one hash code.
            String id = (random.nextBoolean() ? "Aa" : "BB") + random.nextInt(1 + step % 500);
            table.prefetch(List.of(id, "absent"), each -> each);
            assertThat(table.get(id)).isSameAs(expected.get(id));
            if (expected.containsKey(id) || random.nextInt(4) == 0) {
                table.removeId(id);
                expected.remove(id);
            } else {
                expected.put(id, new Named(id, step));
                table.add(expected.get(id));
            }
            if (step % 700 == 0) {
                assertThat(table.removeIf(row -> row.serial() % 2 == 0))
                        .isEqualTo(expected.values().removeIf(row -> row.serial() % 2 == 0));
            }
        }

        assertThat(table).hasSize(expected.size()).containsExactlyElementsOf(expected.values());
    }
}
