package io.reanchor.load.importer;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.List;
import java.util.regex.Pattern;

/** Reads a table's numbers, with the decimal mark that the table uses. */
record Numbers(boolean decimalComma, boolean decimalPoint) {
    static final Numbers PLAIN = new Numbers(false, true);

    private static final Pattern COMMA_DECIMAL = Pattern.compile("-?\\d+,\\d+([eE][-+]?\\d+)?");
    private static final Pattern POINT_DECIMAL = Pattern.compile("-?\\d+\\.\\d+");
    private static final Pattern THOUSANDS = Pattern.compile("-?[1-9]\\d{0,2}[.,]\\d{3}");
    private static final Pattern COMMA_GROUPS = Pattern.compile("-?\\d{1,3}(,\\d{3})+\\.\\d+|-?\\d{1,3}(,\\d{3}){2,}");
    private static final Pattern POINT_GROUPS = Pattern.compile("-?\\d{1,3}(\\.\\d{3})+,\\d+");
    private static final int LONGEST = 64;

    static Numbers of(List<String> sample, char separator) {
        List<String> telling =
                sample.stream().filter(THOUSANDS.asMatchPredicate().negate()).toList();
        boolean point = telling.stream().anyMatch(POINT_DECIMAL.asMatchPredicate());
        boolean comma = telling.stream().anyMatch(COMMA_DECIMAL.asMatchPredicate())
                || (separator == ';' && !point && sample.stream().anyMatch(COMMA_DECIMAL.asMatchPredicate()));
        return new Numbers(comma, point || !comma);
    }

    /**
     * NaN if the text is not a finite number.
     *
     * @param small whether the number cannot reach a thousand, so that a mark in it can only be decimal
     */
    double parse(String text, boolean small) {
        if (text.isEmpty() || text.length() > LONGEST) {
            return Double.NaN;
        }
        String digits = text.charAt(0) == '\u2212' ? "-" + text.substring(1) : text;
        boolean comma = digits.indexOf(',') >= 0;
        if (!small
                && (comma ? !decimalComma : !decimalPoint)
                && THOUSANDS.matcher(digits).matches()) {
            throw new BadRow("a number whose mark may be decimal or group thousands (save it without groups)", text);
        }
        if (comma) {
            digits = COMMA_GROUPS.matcher(digits).matches()
                    ? digits.replace(",", "")
                    : (POINT_GROUPS.matcher(digits).matches() ? digits.replace(".", "") : digits).replace(',', '.');
        }
        try {
            double value =
                    digits.charAt(digits.length() - 1) <= '9' ? NumberInput.parseDouble(digits, true) : Double.NaN;
            return Double.isFinite(value) ? value : Double.NaN;
        } catch (NumberFormatException notANumber) {
            return Double.NaN;
        }
    }
}
