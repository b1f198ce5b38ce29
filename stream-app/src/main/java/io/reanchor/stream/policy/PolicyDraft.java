package io.reanchor.stream.policy;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.internal.DurationText;
import io.reanchor.model.internal.Plugins;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@link PolicySettings} while they are being changed. It reads and checks each setting's text. */
final class PolicyDraft {
    static final List<String> NAMES = List.of(
            "scheduler",
            "theta",
            "period",
            "mu",
            "lambda",
            "psi",
            "anticipate",
            "anticipation-weight",
            "horizon",
            "patience",
            "reanchor",
            "reanchor-delay",
            "reanchor-rate",
            "cover-weight");

    private static final Duration LONGEST = Duration.ofDays(366);

    Theta theta;
    double anticipationWeight;
    private Scheduler scheduler;
    private @Nullable SchedulerPlugin plugin;
    private long periodMillis;
    private @Nullable Double mu;
    private @Nullable Double lambda;
    private @Nullable Double psi;
    private long horizonMillis;
    private long patienceMillis;
    private boolean reanchor;
    private long reanchorDelayMillis;
    private int movesPerSecond;
    private double coverWeight;

    PolicyDraft(PolicySettings from) {
        scheduler = from.scheduler();
        plugin = from.plugin();
        theta = from.theta();
        periodMillis = from.periodMillis();
        mu = from.mu();
        lambda = from.lambda();
        psi = from.psi();
        anticipationWeight = from.anticipationWeight();
        horizonMillis = from.horizonMillis();
        patienceMillis = from.patienceMillis();
        reanchor = from.reanchor().on();
        reanchorDelayMillis = from.reanchor().delayMillis();
        movesPerSecond = from.reanchor().movesPerSecond();
        coverWeight = from.reanchor().coverWeight();
    }

    PolicySettings settings() {
        return new PolicySettings(
                scheduler,
                theta,
                periodMillis,
                mu,
                lambda,
                psi,
                anticipationWeight,
                horizonMillis,
                patienceMillis,
                plugin,
                new ReanchorSettings(reanchor, reanchorDelayMillis, movesPerSecond, coverWeight));
    }

    void schedule(Scheduler builtIn, @Nullable SchedulerPlugin own) {
        scheduler = builtIn;
        plugin = own;
    }

    void set(String name, String value) {
        switch (name) {
            case "scheduler" -> setScheduler(given(name, value));
            case "theta" -> theta = read(name, value, Theta::parse);
            case "period" -> periodMillis = positiveMillis(name, value);
            case "mu" -> mu = amount(name, value);
            case "lambda" -> lambda = amount(name, value);
            case "psi" -> {
                psi = number(name, value);
                require(psi >= 1e-15 && psi <= 1e9, "--psi must be between 1e-15 and 1e9");
            }
            case "anticipate" -> {
                double weight = anticipationWeight > 0 ? anticipationWeight : PolicySettings.USUAL_ANTICIPATION_WEIGHT;
                anticipationWeight = switchedOn(name, value) ? weight : 0;
            }
            case "anticipation-weight" -> anticipationWeight = amount(name, value);
            case "horizon" -> horizonMillis = positiveMillis(name, value);
            case "patience" -> patienceMillis = millis(name, value);
            case "reanchor" -> reanchor = switchedOn(name, value);
            case "reanchor-delay" -> reanchorDelayMillis = millis(name, value);
            case "reanchor-rate" -> {
                require(
                        given(name, value).matches("[1-9]\\d{0,5}"),
                        "--reanchor-rate must be a whole number from 1 to 999999");
                movesPerSecond = Integer.parseInt(value);
            }
            case "cover-weight" -> {
                coverWeight = number(name, value);
                require(coverWeight >= 0 && coverWeight <= 1e6, "--cover-weight must be between 0 and a million");
            }
            default ->
                throw new BadInputException(Spelling.quoted(name) + " is not a setting. Choose from "
                        + String.join(", ", NAMES) + "." + Spelling.suggestion(name, NAMES));
        }
    }

    private void setScheduler(String text) {
        List<String> names =
                Stream.of(Scheduler.values()).map(Scheduler::toString).toList();
        if (names.contains(text.toLowerCase(Locale.ROOT))) {
            schedule(Scheduler.valueOf(text.toUpperCase(Locale.ROOT)), null);
            return;
        }
        Supplier<CustomScheduler> own = Plugins.named(text, CustomScheduler.class)
                .orElseThrow(() -> new BadInputException(Spelling.quoted(text) + " is not a scheduler. Choose from "
                        + String.join(", ", names) + "." + Spelling.suggestion(text, names)));
        schedule(Scheduler.NEVER, new SchedulerPlugin(text, own));
    }

    private static boolean switchedOn(String name, String value) {
        require(value.matches("|true|false"), name + " takes no value, or true or false");
        return !value.equals("false");
    }

    private static double amount(String name, String value) {
        double amount = number(name, value);
        require(amount >= 0 && amount <= 1e9, "--" + name + " must be between 0 and 1e9");
        return amount;
    }

    private static double number(String name, String value) {
        require(
                given(name, value).matches("-?(\\d+\\.?\\d*|\\.\\d+)([eE]-?\\d{1,3})?"),
                "--" + name + ": " + Spelling.quoted(value) + " is not a number");
        return Double.parseDouble(value);
    }

    private static long positiveMillis(String name, String value) {
        long millis = millis(name, value);
        require(millis > 0, "--" + name + " must be above 0");
        return millis;
    }

    private static long millis(String name, String value) {
        Duration duration = read(name, value, DurationText::parse);
        require(duration.compareTo(LONGEST) <= 0, "--" + name + " must be at most a year");
        return duration.toMillis();
    }

    private static <T> T read(String name, String value, Function<String, T> parser) {
        String text = given(name, value);
        try {
            return parser.apply(text);
        } catch (BadInputException e) {
            throw new BadInputException("--" + name + ": " + e.getMessage(), e);
        }
    }

    private static String given(String name, String value) {
        require(!value.isEmpty(), name + " needs a value");
        return value;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new BadInputException(message);
        }
    }
}
