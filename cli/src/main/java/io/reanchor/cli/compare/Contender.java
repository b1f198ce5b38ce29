package io.reanchor.cli.compare;

import io.reanchor.cli.stream.PolicyOptions;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.solver.Solvers;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A policy to be compared. Users write one as a scheduler and its flags, joined by plus signs:
 * {@code forecast+anticipate+horizon=1h}.
 *
 * @param family the name without the swept setting
 * @param swept that setting's value, or null if there is no sweep
 */
record Contender(String name, String family, @Nullable String swept, PolicyOptions options, String solver) {
    private static final String SOLVER = "solver";
    private static final List<String> SETTINGS =
            Stream.concat(PolicyOptions.NAMES.stream(), Stream.of(SOLVER)).toList();

    /** What the text leaves out is as in the options. */
    static Contender parse(String text, PolicyOptions options, String solver) {
        String name = text.strip();
        try {
            String[] words = name.split("\\s*\\+\\s*", -1);
            Contender contender = new Contender(name, name, null, options, solver).with("scheduler", words[0]);
            for (int i = 1; i < words.length; i++) {
                String[] pair = words[i].split("\\s*=\\s*", 2);
                contender = contender.with(pair[0], pair.length == 2 ? pair[1] : "");
            }
            return contender;
        } catch (BadInputException e) {
            throw new BadInputException("--policy " + Spelling.quoted(text) + ": " + e.getMessage(), e);
        }
    }

    /** One contender for each value of a sweep like {@code theta=1%,2%,3%}. */
    List<Contender> sweep(String text) {
        try {
            String[] pair = text.strip().split("\\s*=\\s*", 2);
            if (pair.length < 2) {
                throw new BadInputException("write a setting and its values, like theta=1%,2%,3%");
            }
            List<Contender> members = new ArrayList<>();
            for (String value : pair[1].split("\\s*,\\s*", -1)) {
                Contender changed = with(pair[0], value);
                members.add(new Contender(
                        name + "+" + pair[0] + "=" + value, name, value, changed.options, changed.solver));
            }
            return members;
        } catch (BadInputException e) {
            throw new BadInputException("--sweep " + Spelling.quoted(text) + ": " + e.getMessage(), e);
        }
    }

    private Contender with(String setting, String value) {
        if (!SETTINGS.contains(setting)) {
            throw new BadInputException(Spelling.quoted(setting) + " is not a setting. Choose from "
                    + String.join(", ", SETTINGS) + "." + Spelling.suggestion(setting, SETTINGS));
        }
        if (value.isEmpty() && !setting.equals("anticipate")) {
            throw new BadInputException(setting + " needs a value");
        }
        if (setting.equals(SOLVER)) {
            Solvers.named(value);
            return new Contender(name, family, swept, options, value);
        }
        PolicyOptions changed = options.with(setting, value);
        changed.settings(); // Refuses a value that is out of range.
        return new Contender(name, family, swept, changed, solver);
    }
}
