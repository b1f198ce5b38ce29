package io.reanchor.schemas.mapping;

import io.reanchor.model.internal.Interner;
import java.util.Arrays;
import java.util.List;

/** Shares equal lists of ids, and the ids within different lists. */
final class InstanceLists {
    private final Interner<String> ids = new Interner<>();
    private final Interner<List<String>> lists = new Interner<>();

    /** An immutable list, which the model's records keep without a copy. */
    List<String> shared(List<String> list) {
        String[] copy = new String[list.size()];
        Arrays.setAll(copy, i -> ids.shared(list.get(i)));
        return lists.shared(List.of(copy));
    }
}
