package io.reanchor.model.file;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * How a document's key compares with the known ones.
 *
 * @param nearest the index of the nearest known key, or -1 if none is near
 * @param same whether it differs only in letter case or punctuation
 * @param slip whether it is so near that it must be a mistyping
 */
record KeyMatch(int nearest, boolean same, boolean slip) {
    private static final int MOST_REMEMBERED = 1_000;
    /** Comparing is slow, and a file repeats its odd keys on every line. */
    private static final Map<Question, KeyMatch> REMEMBERED = new ConcurrentHashMap<>();

    private record Question(String key, List<String> known) {}

    static KeyMatch of(String key, List<String> known) {
        Question question = new Question(key, known);
        KeyMatch match = REMEMBERED.get(question);
        if (match == null) {
            String nearest = Spelling.nearest(key, known, key.length() > 3 ? 2 : 1);
            match = nearest == null
                    ? new KeyMatch(-1, false, false)
                    : new KeyMatch(
                            known.indexOf(nearest),
                            Spelling.nearest(key, known, 0) != null,
                            Spelling.nearest(key, known, Math.min(2, key.length() / 5)) != null);
            if (REMEMBERED.size() < MOST_REMEMBERED && key.length() <= Limits.ID_CHARS) {
                REMEMBERED.put(question, match);
            }
        }
        return match;
    }
}
