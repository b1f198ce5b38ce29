package io.reanchor.cli;

import io.reanchor.model.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The values of a repeatable NAME=VALUE option. A value may be secret, so no message shows one. */
public final class NamedValues {
    /** The label that marks such an option. A settings file gives it as an object, the environment by a prefix. */
    public static final String LABEL = "NAME=VALUE";

    private NamedValues() {}

    /** The last value of a name holds. */
    public static Map<String, String> parse(String option, @Nullable List<String> pairs) {
        Map<String, String> values = new TreeMap<>();
        for (String pair : Objects.requireNonNullElse(pairs, List.<String>of())) {
            int equals = pair.indexOf('=');
            if (equals < 1) {
                throw new BadInputException(option + " takes " + LABEL + ", with a name and an equals sign.");
            }
            values.put(pair.substring(0, equals).strip(), pair.substring(equals + 1));
        }
        return values;
    }
}
