package io.reanchor.stream.policy;

import io.reanchor.model.BadInputException;
import java.math.BigDecimal;

/** θ, the most violations tolerated: a share of the open sessions, or a fixed number. */
public record Theta(double amount, boolean percent) {
    public static final Theta DEFAULT = new Theta(3, true);

    /** Reads "3%" or "30". */
    public static Theta parse(String text) {
        String typed = text.strip();
        if (typed.matches("\\d{1,9}")) {
            return new Theta(Integer.parseInt(typed), false);
        }
        if (typed.matches("(100|\\d{1,2}(\\.\\d{1,6})?) ?%")) {
            return new Theta(Double.parseDouble(typed.replace("%", "")), true);
        }
        throw new BadInputException(
                "'" + text + "' is neither a share of the sessions, like 3%, nor a whole number, like 30");
    }

    /** A share is rounded down, since L_t is whole, and is at least 1. */
    public int of(int sessions) {
        return percent
                ? Math.max(
                        1,
                        BigDecimal.valueOf(amount)
                                .multiply(BigDecimal.valueOf(sessions))
                                .movePointLeft(2)
                                .intValue())
                : (int) amount;
    }
}
