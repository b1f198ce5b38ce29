package io.reanchor.schemas.mapping;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Deals several lists, one after the other, into parts that each stay well inside Kafka's 1 MB record. */
final class PartSplitter {
    /** Counted at three bytes a character, so a part of ASCII is less than half of this. */
    private static final int PART_BYTES = 600_000;

    private static final int SLICE_CHARS = 150_000;

    private int parts = 1;
    private long filled;

    /** One list's items, and the index at which each part starts. */
    record Shares<T>(List<T> items, int firstPart, List<Integer> starts) {
        List<T> of(int part) {
            int share = part - firstPart;
            if (share < 0 || share >= starts.size()) {
                return List.of();
            }
            return items.subList(starts.get(share), share + 1 < starts.size() ? starts.get(share + 1) : items.size());
        }

        <R> List<R> of(int part, Function<T, R> mapping) {
            return of(part).stream().map(mapping).toList();
        }

        void forEachShare(Consumer<List<T>> action) {
            IntStream.range(0, starts.size()).forEach(share -> action.accept(of(firstPart + share)));
        }
    }

    <T> Shares<T> add(List<T> items, ToIntFunction<T> bytes) {
        int firstPart = parts - 1;
        List<Integer> starts = new ArrayList<>(List.of(0));
        for (int i = 0; i < items.size(); i++) {
            int size = bytes.applyAsInt(items.get(i));
            if (filled > 0 && filled + size > PART_BYTES) {
                parts++;
                filled = 0;
                starts.add(i);
            }
            filled += size;
        }
        return new Shares<>(items, firstPart, starts);
    }

    /** Adds a text, cut between code points. */
    Shares<String> addText(String text) {
        List<String> slices = new ArrayList<>();
        for (int start = 0; start < text.length(); ) {
            int end = Math.min(text.length(), start + SLICE_CHARS);
            if (end < text.length() && Character.isLowSurrogate(text.charAt(end))) {
                end--;
            }
            slices.add(text.substring(start, end));
            start = end;
        }
        return add(slices, PartSplitter::bytes);
    }

    int parts() {
        return parts;
    }

    /** The parts, each made when it is read. */
    <P> List<P> lazily(IntFunction<P> part) {
        return new AbstractList<>() {
            @Override
            public P get(int index) {
                return part.apply(Objects.checkIndex(index, parts));
            }

            @Override
            public int size() {
                return parts;
            }
        };
    }

    /** At least the encoded size. */
    static int bytes(@Nullable String text) {
        return 4 + (text == null ? 0 : 3 * text.length());
    }

    static int bytesOfAll(List<String> texts) {
        int sum = 6;
        for (String text : texts) {
            sum += bytes(text);
        }
        return sum;
    }
}
