package io.reanchor.cli.data;

import io.reanchor.model.BadInputException;

/** Checks a flag's number. */
final class Bounds {
    private Bounds() {}

    static double check(String flag, double value, double least, double most) {
        if (!(value >= least && value <= most)) {
            throw new BadInputException(
                    flag + " must be from " + Wording.number(least) + " to " + Wording.number(most));
        }
        return value;
    }
}
