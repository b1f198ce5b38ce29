package io.reanchor.load.importer;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/** Reads a table's numbers, with the decimal mark and the thousands separator that the table uses. */
final class Numbers {
    /** For formats that programs write. */
    static final Numbers PLAIN = new Numbers(false, true, ' ', (text, value) -> {});

    private static final Pattern AMBIGUOUS = Pattern.compile("-?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern COMMA_DECIMAL = Pattern.compile("-?\\d+,\\d+([eE][-+]?\\d+)?");
    private static final Pattern POINT_DECIMAL = Pattern.compile("-?\\d+\\.\\d+");
    private static final Pattern COMMA_GROUPS = Pattern.compile("-?\\d{1,3}(,\\d{3})+\\.\\d+|-?\\d{1,3}(,\\d{3}){2,}");
    private static final Pattern POINT_GROUPS =
            Pattern.compile("-?\\d{1,3}(\\.\\d{3})+,\\d+|-?\\d{1,3}(\\.\\d{3}){2,}");
    private static final String BLANK = "[ \u00a0\u2009\u202f'\u2019]";
    private static final Pattern BLANK_GROUPS = Pattern.compile("-?\\d{1,3}(" + BLANK + "\\d{3})+([.,]\\d+)?");
    private static final int LONGEST = 64;

    /** Whether some value of the table proves that this mark is its decimal one. */
    private final boolean decimalComma;

    private final boolean decimalPoint;
    private final char separator;
    private final BiConsumer<String, String> guesses;

    private Numbers(boolean decimalComma, boolean decimalPoint, char separator, BiConsumer<String, String> guesses) {
        this.decimalComma = decimalComma;
        this.decimalPoint = decimalPoint;
        this.separator = separator;
        this.guesses = guesses;
    }

    /** The listener hears how each number such as 1,234 was read, where the other reading is plausible too. */
    static Numbers of(List<String> sample, char separator, BiConsumer<String, String> guesses) {
        List<String> telling =
                sample.stream().filter(AMBIGUOUS.asMatchPredicate().negate()).toList();
        return new Numbers(
                telling.stream()
                        .anyMatch(COMMA_DECIMAL
                                .asMatchPredicate()
                                .or(POINT_GROUPS.asMatchPredicate().and(text -> text.contains(",")))),
                telling.stream().anyMatch(POINT_DECIMAL.asMatchPredicate().or(COMMA_GROUPS.asMatchPredicate())),
                separator,
                guesses);
    }

    /**
     * NaN if the text is not a finite number.
     *
     * @param small whether the number cannot reach a thousand, so that a lone mark in it can only be decimal
     */
    double parse(String text, boolean small) {
        if (text.isEmpty() || text.length() > LONGEST) {
            return Double.NaN;
        }
        String digits = plain(text, small);
        try {
            double value =
                    digits.charAt(digits.length() - 1) <= '9' ? NumberInput.parseDouble(digits, true) : Double.NaN;
            return Double.isFinite(value) ? value : Double.NaN;
        } catch (NumberFormatException notANumber) {
            return Double.NaN;
        }
    }

    /** The number with a decimal point and no thousands separators. */
    String plain(String text, boolean small) {
        String digits = text.startsWith("\u2212") ? "-" + text.substring(1) : text;
        if (!small && AMBIGUOUS.matcher(digits).matches()) {
            return resolved(digits);
        }
        if (isPlain(digits)) {
            return digits;
        }
        if (COMMA_GROUPS.matcher(digits).matches()) {
            return digits.replace(",", "");
        }
        if (POINT_GROUPS.matcher(digits).matches()) {
            digits = digits.replace(".", "");
        }
        return (BLANK_GROUPS.matcher(digits).matches() ? digits.replaceAll(BLANK, "") : digits).replace(',', '.');
    }

    private static boolean isPlain(String text) {
        int points = 0;
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if (next < '-' || next > '9' || (next == '.' && ++points > 1)) {
                return false;
            }
        }
        return true;
    }

    /** The table's other numbers tell what the mark is, or else its separator does: commas go with decimal points. */
    private String resolved(String text) {
        boolean comma = text.contains(",");
        boolean proven = decimalComma || decimalPoint;
        if (comma && !proven && separator != ',' && separator != ';') {
            throw new BadRow("a number whose mark may be decimal or group thousands (save it without groups)", text);
        }
        boolean decimal = proven ? (comma ? decimalComma : decimalPoint) : !comma || separator == ';';
        String value = decimal ? text.replace(',', '.') : text.replace(comma ? "," : ".", "");
        if (!decimal || (!proven && separator == ';')) {
            guesses.accept(text, value);
        }
        return value;
    }
}
