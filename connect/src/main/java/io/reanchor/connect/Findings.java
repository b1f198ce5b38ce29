package io.reanchor.connect;

import io.reanchor.model.file.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What one poll of a source has found. It names no subscriber. */
final class Findings {
    private static final int SHOWN = 20;

    private final List<String> found = new ArrayList<>();
    private final SortedMap<String, Integer> leftAlone = new TreeMap<>();
    private final SortedSet<String> unmatched = new TreeSet<>();
    private final SortedSet<String> stale = new TreeSet<>();

    void found(String sentence) {
        found.add(Spelling.printable(sentence));
    }

    /** Something that is none of Reanchor's business. */
    void leftAlone(String what) {
        leftAlone.merge(Spelling.printable(what), 1, Integer::sum);
    }

    /** Something that should be in a network, and is not. */
    void unmatched(String sentence) {
        unmatched.add(Spelling.printable(sentence));
    }

    SortedSet<String> unmatched() {
        return unmatched;
    }

    void stale(String sentence) {
        stale.add(Spelling.printable(sentence));
    }

    SortedSet<String> stale() {
        return stale;
    }

    static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    /** For a person. */
    List<String> lines() {
        return Stream.of(
                        found.stream(),
                        leftAlone.entrySet().stream()
                                .map(each -> "Left alone (" + each.getValue() + "): " + each.getKey() + "."),
                        unmatched.stream().map(sentence -> "Unmatched: " + sentence),
                        stale.stream().map(sentence -> "Stale: " + sentence))
                .flatMap(kind -> first(kind.toList()))
                .toList();
    }

    private static Stream<String> first(List<String> lines) {
        return lines.size() <= SHOWN
                ? lines.stream()
                : Stream.concat(lines.stream().limit(SHOWN), Stream.of("... and " + (lines.size() - SHOWN) + " more."));
    }
}
