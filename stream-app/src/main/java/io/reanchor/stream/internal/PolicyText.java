package io.reanchor.stream.internal;

import java.util.ArrayList;
import java.util.List;

/** A policy as users write it: a scheduler and its flags, joined by plus signs, like {@code osr+anticipate+theta=2%}. */
public final class PolicyText {
    /** A switch has an empty value. */
    public record Flag(String name, String value) {}

    private PolicyText() {}

    /** The first is the flag {@code scheduler}. A text that starts with {@code reanchor} has the scheduler osr. */
    public static List<Flag> flags(String text) {
        String[] words =
                text.strip().replaceFirst("^(?=reanchor\\s*(\\+|$))", "osr+").split("\\s*\\+\\s*", -1);
        List<Flag> flags = new ArrayList<>(List.of(new Flag("scheduler", words[0])));
        for (int i = 1; i < words.length; i++) {
            String[] pair = words[i].split("\\s*=\\s*", 2);
            flags.add(new Flag(pair[0], pair.length == 2 ? pair[1] : ""));
        }
        return flags;
    }
}
