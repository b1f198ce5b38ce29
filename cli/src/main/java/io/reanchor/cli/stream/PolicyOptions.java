package io.reanchor.cli.stream;

import io.reanchor.cli.Durations;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.policy.Scheduler;
import io.reanchor.stream.policy.Theta;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that choose a scheduler and tune it. */
public final class PolicyOptions {
    /** The flags that {@link #with} takes. */
    public static final List<String> NAMES = List.of(
            "scheduler",
            "theta",
            "period",
            "mu",
            "lambda",
            "psi",
            "anticipate",
            "anticipation-weight",
            "horizon",
            "patience");

    @Option(names = "--scheduler", paramLabel = "NAME", description = "When to reconfigure: ${COMPLETION-CANDIDATES}.")
    private Scheduler scheduler = PolicySettings.DEFAULTS.scheduler();

    @Option(
            names = "--theta",
            paramLabel = "N|N%",
            description = "The most violations tolerated: a number, or a share of the open sessions.")
    private String theta = "3%";

    @Option(
            names = "--period",
            paramLabel = "TIME",
            description = "The time between periodic reconfigurations. Default: 30m.")
    private @Nullable Duration period;

    @Option(
            names = "--mu",
            paramLabel = "N",
            description = "The mean of L in osr and ssr. Default: fitted on the windows seen, and at least 0.9 theta.")
    private @Nullable Double mu;

    @Option(
            names = "--lambda",
            paramLabel = "N",
            description =
                    "How much passing theta weighs in the stopping rule; more acts sooner. Default: 1 for osr, 1.5 for forecast, 0.02 for ssr.")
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
                    "Lets forecast act on an L_t that stays below theta, once it has added up to theta for this long. Default: 12m.")
    private @Nullable Duration patience;

    public PolicySettings settings() {
        requireAmount("--mu", mu);
        requireAmount("--lambda", lambda);
        requireAmount("--anticipation-weight", anticipationWeight);
        Flags.require(psi == null || (psi >= 1e-15 && psi <= 1e9), "--psi must be between 1e-15 and 1e9");
        PolicySettings defaults = PolicySettings.DEFAULTS;
        return new PolicySettings(
                scheduler,
                Flags.parse("--theta", theta, Theta::parse),
                period == null ? defaults.periodMillis() : Flags.positiveMillis("--period", period),
                mu,
                lambda,
                psi,
                Objects.requireNonNullElse(
                        anticipationWeight, anticipate ? PolicySettings.USUAL_ANTICIPATION_WEIGHT : 0),
                horizon == null ? defaults.horizonMillis() : Flags.positiveMillis("--horizon", horizon),
                patience == null ? defaults.patienceMillis() : Flags.millis("--patience", patience));
    }

    private static void requireAmount(String flag, @Nullable Double value) {
        Flags.require(value == null || (value >= 0 && value <= 1e9), flag + " must be between 0 and 1e9");
    }

    /** A copy, as if one more flag had been typed. The name is one of {@link #NAMES}. */
    public PolicyOptions with(String name, String value) {
        PolicyOptions copy = copy();
        switch (name) {
            case "scheduler" -> copy.scheduler = scheduler(value);
            case "theta" -> copy.theta = value;
            case "period" -> copy.period = duration(value);
            case "mu" -> copy.mu = number(value);
            case "lambda" -> copy.lambda = number(value);
            case "psi" -> copy.psi = number(value);
            case "anticipate" -> {
                Flags.require(value.matches("|true|false"), "anticipate takes no value, or true or false");
                copy.anticipate = !value.equals("false");
                copy.anticipationWeight = copy.anticipate ? anticipationWeight : null;
            }
            case "anticipation-weight" -> copy.anticipationWeight = number(value);
            case "horizon" -> copy.horizon = duration(value);
            case "patience" -> copy.patience = duration(value);
            default -> throw new IllegalArgumentException("no such flag: " + name);
        }
        return copy;
    }

    private PolicyOptions copy() {
        PolicyOptions copy = new PolicyOptions();
        copy.scheduler = scheduler;
        copy.theta = theta;
        copy.period = period;
        copy.mu = mu;
        copy.lambda = lambda;
        copy.psi = psi;
        copy.anticipate = anticipate;
        copy.anticipationWeight = anticipationWeight;
        copy.horizon = horizon;
        copy.patience = patience;
        return copy;
    }

    private static Scheduler scheduler(String text) {
        List<String> names =
                Stream.of(Scheduler.values()).map(Scheduler::toString).toList();
        int known = names.indexOf(text.toLowerCase(Locale.ROOT));
        Flags.require(
                known >= 0,
                Spelling.quoted(text) + " is not a scheduler. Choose from " + String.join(", ", names) + "."
                        + Spelling.suggestion(text, names));
        return Scheduler.valueOf(names.get(known).toUpperCase(Locale.ROOT));
    }

    private static double number(String text) {
        Flags.require(
                text.matches("-?(\\d+\\.?\\d*|\\.\\d+)([eE]-?\\d{1,3})?"), Spelling.quoted(text) + " is not a number");
        return Double.parseDouble(text);
    }

    private static Duration duration(String text) {
        try {
            return Durations.parse(text);
        } catch (TypeConversionException e) {
            throw new BadInputException(String.valueOf(e.getMessage()), e);
        }
    }
}
