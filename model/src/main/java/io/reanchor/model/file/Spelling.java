package io.reanchor.model.file;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Matches names as people type them, and quotes their text safely in messages. */
public final class Spelling {
    private static final int QUOTED_CHARS = 60;
    private static final int MOST_CANDIDATES = 2_000;

    private Spelling() {}

    /** Lower-case letters and digits only, so that {@code Latency_US} is {@code latencyUs}. */
    public static String plain(String name) {
        StringBuilder plain = new StringBuilder(name.length());
        name.codePoints()
                .filter(Character::isLetterOrDigit)
                .map(Character::toLowerCase)
                .forEach(plain::appendCodePoint);
        return plain.toString();
    }

    /** The text in quotes, shortened, with nothing in it that a terminal would act on. */
    public static String quoted(String text) {
        String start = text.length() > QUOTED_CHARS ? text.substring(0, QUOTED_CHARS) + "..." : text;
        return "'" + printable(start) + "'";
    }

    public static String printable(String text) {
        return text.chars().anyMatch(Character::isISOControl) ? text.replaceAll("[\\p{Cc}]", "?") : text;
    }

    /** A question that names the nearest known word, with a space before it, or nothing if none is near. */
    public static String suggestion(String typed, Collection<String> known) {
        String nearest = known.size() > MOST_CANDIDATES ? null : nearest(typed, known, typed.length() > 3 ? 2 : 1);
        return nearest == null ? "" : " Did you mean " + quoted(nearest) + "?";
    }

    static @Nullable String nearest(String typed, Collection<String> known, int mostEdits) {
        String plain = plain(typed);
        String nearest = null;
        int fewest = mostEdits + 1;
        for (String word : known) {
            String other = plain(word);
            int edits = Math.abs(plain.length() - other.length()) < fewest ? edits(plain, other) : fewest;
            if (edits < fewest && edits < other.length()) {
                nearest = word;
                fewest = edits;
            }
        }
        return nearest;
    }

    /** Insertions, deletions, replacements and swaps of neighbours. */
    private static int edits(String a, String b) {
        int[][] table = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    table[i][j] = i + j;
                    continue;
                }
                int replace = table[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                table[i][j] = Math.min(replace, 1 + Math.min(table[i - 1][j], table[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    table[i][j] = Math.min(table[i][j], table[i - 2][j - 2] + 1);
                }
            }
        }
        return table[a.length()][b.length()];
    }
}
