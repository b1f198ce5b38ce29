package io.reanchor.stream.region;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.stream.internal.PolicyText;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.policy.Scheduler;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the policy that an operator gives one region. */
final class RegionPolicy {
    private static final int MAX_CHARS = 500;

    private RegionPolicy() {}

    /**
     * The text names the scheduler and the switches that are on. Any number that it leaves out is as in the flags.
     *
     * @throws BadInputException if the text is no policy, or names a class: a command must not choose what code runs
     */
    static PolicySettings of(@Nullable String text, PolicySettings flags) {
        if (text == null) {
            return flags;
        }
        if (text.length() > MAX_CHARS) {
            throw new BadInputException("A policy may have " + MAX_CHARS + " characters.");
        }
        List<PolicyText.Flag> given = PolicyText.flags(text);
        List<String> builtIn =
                Stream.of(Scheduler.values()).map(Scheduler::toString).toList();
        boolean anticipates = given.stream().anyMatch(flag -> flag.name().equals("anticipate"));
        PolicySettings settings = (anticipates ? flags : flags.withAnticipationWeight(0)).with("reanchor", "false");
        for (PolicyText.Flag flag : given) {
            if (flag.name().equals("scheduler")
                    && !builtIn.contains(flag.value().toLowerCase(Locale.ROOT))) {
                throw new BadInputException(Spelling.quoted(flag.value()) + " is not a built-in scheduler. Choose from "
                        + String.join(", ", builtIn) + "." + Spelling.suggestion(flag.value(), builtIn));
            }
            settings = settings.with(flag.name(), flag.value());
        }
        return settings;
    }
}
