package io.reanchor.cli.compare;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.simulation.NamedPolicy;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A policy that {@code --policy} and {@code --sweep} name.
 *
 * @param family the name without the swept setting
 * @param swept that setting's value, or null if there is no sweep
 */
record PolicyChoice(
        NamedPolicy policy, String family, @Nullable String swept) {
    /** What the text leaves out is as in the flags. */
    static PolicyChoice parse(String text, NamedPolicy flags) {
        try {
            NamedPolicy policy = flags.changedBy(text);
            return new PolicyChoice(policy, policy.name(), null);
        } catch (BadInputException e) {
            throw new BadInputException("--policy " + Spelling.quoted(text) + ": " + e.getMessage(), e);
        }
    }

    /** One choice for each value of a sweep like {@code theta=1%,2%,3%}. */
    List<PolicyChoice> sweep(String text) {
        try {
            String[] pair = text.strip().split("\\s*=\\s*", 2);
            if (pair.length < 2) {
                throw new BadInputException("write a setting and its values, like theta=1%,2%,3%");
            }
            return Stream.of(pair[1].split("\\s*,\\s*", -1))
                    .map(value -> new PolicyChoice(
                            policy.with(pair[0], value).named(family + "+" + pair[0] + "=" + value), family, value))
                    .toList();
        } catch (BadInputException e) {
            throw new BadInputException("--sweep " + Spelling.quoted(text) + ": " + e.getMessage(), e);
        }
    }
}
