package io.reanchor.cli.stream;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.model.BadInputException;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.policy.Scheduler;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that choose a scheduler and tune it. */
@HelpSection(Heading.SCHEDULING)
public final class PolicyOptions {
    /** The flags that {@link #with} takes. */
    public static final List<String> NAMES = PolicySettings.names();

    @HelpSection(Heading.MAIN)
    @Option(
            names = "--scheduler",
            paramLabel = "NAME",
            completionCandidates = SchedulerNames.class,
            converter = SchedulerNames.class,
            description = "When to reconfigure: ${COMPLETION-CANDIDATES}, or the class of a scheduler of your own.")
    private String scheduler = PolicySettings.DEFAULTS.schedulerName();

    @HelpSection(Heading.MAIN)
    @Option(
            names = "--theta",
            paramLabel = "N|N%",
            description = "How many sessions may be over budget (theta): a number, or a share of the open sessions.")
    private String theta = "3%";

    @Option(
            names = "--period",
            paramLabel = "TIME",
            description = "The time between periodic reconfigurations. Default: 30m.")
    private @Nullable Duration period;

    @Option(
            names = "--mu",
            paramLabel = "N",
            description =
                    "The sessions that osr and ssr expect over budget in the next window (mu). Default: fitted on the windows seen, and at least 0.9 theta.")
    private @Nullable Double mu;

    @Option(
            names = "--lambda",
            paramLabel = "N",
            description =
                    "How much it weighs that more are over budget than tolerated (lambda); more acts sooner. Default: 1 for osr, 1.5 for forecast, 0.02 for ssr.")
    private @Nullable Double lambda;

    @Option(
            names = "--psi",
            paramLabel = "N",
            description = "What one affected session costs in the stopping rule. Default: fitted on the plans made.")
    private @Nullable Double psi;

    @Option(names = "--anticipate", description = "Make plans avoid the violations that the learned mobility predicts.")
    private boolean anticipate;

    @Option(
            names = "--anticipation-weight",
            paramLabel = "N",
            description = "The weight of those violations in a plan's cost. It implies --anticipate. Default: 5.")
    private @Nullable Double anticipationWeight;

    @Option(names = "--horizon", paramLabel = "TIME", description = "How far --anticipate looks ahead. Default: 1h.")
    private @Nullable Duration horizon;

    @Option(
            names = "--patience",
            paramLabel = "TIME",
            description =
                    "Lets forecast act on few sessions over budget, once they add up to the tolerated number for this long. Default: 12m.")
    private @Nullable Duration patience;

    @HelpSection(Heading.MAIN)
    @Option(
            names = "--reanchor",
            description =
                    "Move a session to other running instances the moment it goes over budget, and make plans that keep instances ready for that.")
    private boolean reanchor;

    @HelpSection(Heading.REANCHORING)
    @Option(
            names = "--reanchor-delay",
            paramLabel = "TIME",
            description = "The event time from the cause of a re-anchoring to its taking effect. Default: 0.")
    private @Nullable Duration reanchorDelay;

    @HelpSection(Heading.REANCHORING)
    @Option(
            names = "--reanchor-rate",
            paramLabel = "N",
            description = "The most re-anchorings a second in one region, the worst sessions first. Default: 500.")
    private @Nullable Integer reanchorRate;

    @HelpSection(Heading.REANCHORING)
    @Option(
            names = "--cover-weight",
            paramLabel = "N",
            description = "With --reanchor: more means fewer violations, at a higher standing cost. Default: 1.5.")
    private @Nullable Double coverWeight;

    /** Set in a copy that {@link #with} made, in place of the flags. */
    private @Nullable PolicySettings changed;

    public PolicySettings settings() {
        if (changed != null) {
            return changed;
        }
        PolicySettings settings = PolicySettings.DEFAULTS;
        for (String name : NAMES) {
            Object value = flag(name);
            if (value != null) {
                settings = settings.with(name, value instanceof Duration time ? text(time) : value.toString());
            }
        }
        return settings;
    }

    private @Nullable Object flag(String name) {
        return switch (name) {
            case "scheduler" -> scheduler;
            case "theta" -> theta;
            case "period" -> period;
            case "mu" -> mu;
            case "lambda" -> lambda;
            case "psi" -> psi;
            case "anticipate" -> anticipate;
            case "anticipation-weight" -> anticipationWeight;
            case "horizon" -> horizon;
            case "patience" -> patience;
            case "reanchor" -> reanchor;
            case "reanchor-delay" -> reanchorDelay;
            case "reanchor-rate" -> reanchorRate;
            case "cover-weight" -> coverWeight;
            default -> throw new IllegalArgumentException("no such flag: " + name);
        };
    }

    private static String text(Duration time) {
        return time.toMinutes() + "m" + time.toMillis() % 60_000 + "ms";
    }

    /** A copy, as if one more flag had been typed. The name is one of {@link #NAMES}. */
    public PolicyOptions with(String name, String value) {
        PolicyOptions copy = new PolicyOptions();
        copy.changed = settings().with(name, value);
        return copy;
    }

    /** Checks a name while the flags are parsed, so that a message can say which file or variable it came from. */
    static final class SchedulerNames implements Iterable<String>, ITypeConverter<String> {
        @Override
        public Iterator<String> iterator() {
            return Stream.of(Scheduler.values()).map(Scheduler::toString).iterator();
        }

        @Override
        public String convert(String name) {
            try {
                return PolicySettings.DEFAULTS.with("scheduler", name).schedulerName();
            } catch (BadInputException e) {
                throw new TypeConversionException(e.getMessage());
            }
        }
    }
}
