package io.reanchor.load.importer;

import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Positions that are written in one value: {@code POINT(2.15 41.4)} or {@code LINESTRING(...)} in WKT,
 * {@code [2.15, 41.4]} or a list of such, and pairs such as {@code 41.4/2.15}.
 */
final class PositionText {
    private static final Pattern WKT = Pattern.compile("(?is)(?:SRID=\\d+;)?(POINT|LINESTRING) ?Z?M? ?\\((.*)\\)");
    private static final Pattern LIST_BREAK = Pattern.compile("[\\])] ?, ?[\\[(]");
    /** Whole numbers would make a pair of every date and decimal comma. */
    private static final Pattern BARE_PAIR =
            Pattern.compile("-?\\d+\\.\\d+ ?[,;/| ] ?-?\\d+\\.\\d+|-?\\d+,\\d+ ?[;/|] ?-?\\d+,\\d+");

    /** The first two numbers of a point. A height after them is left out. */
    record Pair(String first, String second) {}

    private PositionText() {}

    /** None if the text has no such form. */
    static List<Pair> pairs(String given) {
        String text = given.replace('\u00a0', ' ');
        Matcher wkt = WKT.matcher(text);
        String[] points;
        String separators = " ,;[]()";
        if (wkt.matches()) {
            points = wkt.group(1).equalsIgnoreCase("POINT")
                    ? new String[] {wkt.group(2)}
                    : wkt.group(2).split(",", -1);
        } else if (text.startsWith("[") || text.startsWith("(")) {
            points = LIST_BREAK.split(text, -1);
        } else {
            points = BARE_PAIR.matcher(text).matches() ? new String[] {text} : new String[0];
            separators = text.contains(".") ? " ,;/|" : " ;/|";
        }
        List<Pair> pairs = new ArrayList<>();
        for (String point : points) {
            StringTokenizer numbers = new StringTokenizer(point, separators);
            if (numbers.countTokens() < 2 || numbers.countTokens() > 4) {
                return List.of();
            }
            pairs.add(new Pair(numbers.nextToken(), numbers.nextToken()));
        }
        return pairs;
    }

    static boolean isPosition(String text) {
        List<Pair> pairs = pairs(text);
        return !pairs.isEmpty()
                && !Double.isNaN(
                        number(pairs.get(0).first()) + number(pairs.get(0).second()));
    }

    /** The order that the size of the numbers proves, or else the one that is usual in their notation. */
    static Field likeliestOrder(List<String> positions) {
        double first = median(positions, Pair::first);
        double second = median(positions, Pair::second);
        if (Math.max(Math.abs(first), Math.abs(second)) > 180 || Math.min(Math.abs(first), Math.abs(second)) > 90) {
            return Field.X_Y;
        }
        if (Math.abs(first) > 90 || Math.abs(second) > 90) {
            return Math.abs(first) > 90 ? Field.LON_LAT : Field.LAT_LON;
        }
        // The Roma taxis' data breaks WKT's rule. Read by the rule, they would drive in the Danakil desert.
        boolean inRome = Math.abs(first - 41.9) < 0.5 && Math.abs(second - 12.5) < 0.5;
        String example = positions.get(0);
        return !inRome && (WKT.matcher(example).matches() || example.startsWith("[")) ? Field.LON_LAT : Field.LAT_LON;
    }

    private static double median(List<String> positions, Function<Pair, String> part) {
        return positions.stream()
                .mapToDouble(text -> number(part.apply(pairs(text).get(0))))
                .sorted()
                .toArray()[positions.size() / 2];
    }

    private static double number(String text) {
        return Numbers.PLAIN.parse(text, true);
    }
}
