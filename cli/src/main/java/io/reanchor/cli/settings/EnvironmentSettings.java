package io.reanchor.cli.settings;

import io.reanchor.model.file.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** REANCHOR_TOPIC_PREFIX gives --topic-prefix, and REANCHOR_KAFKA_SASL_MECHANISM gives --kafka sasl.mechanism=. */
final class EnvironmentSettings {
    static final String CONFIG = "REANCHOR_CONFIG";

    private static final String PREFIX = "REANCHOR_";
    private static final Set<String> NOT_OPTIONS = Set.of(CONFIG, "REANCHOR_DEBUG");

    private EnvironmentSettings() {}

    /** An unknown variable earns a warning and no more, since an orchestrator may set ones with this prefix. */
    static List<Setting> read(Map<String, String> environment, CommandSpec root, Consumer<String> warnings) {
        Map<String, OptionSpec> options = new TreeMap<>();
        Options.under(root)
                .forEach((name, option) ->
                        options.put(PREFIX + name.replace('-', '_').toUpperCase(Locale.ROOT), option));
        List<Setting> settings = new ArrayList<>();
        new TreeMap<>(environment).forEach((variable, value) -> {
            if (variable.startsWith(PREFIX) && !NOT_OPTIONS.contains(variable) && !value.isEmpty()) {
                setting(variable, value, options)
                        .ifPresentOrElse(
                                settings::add,
                                () -> warnings.accept(
                                        Spelling.printable(variable) + " is not a setting, and is ignored."
                                                + Spelling.suggestion(variable, options.keySet())));
            }
        });
        return settings;
    }

    private static Optional<Setting> setting(String variable, String value, Map<String, OptionSpec> options) {
        OptionSpec exact = options.get(variable);
        if (exact != null) {
            return Optional.of(new Setting(exact.longestName(), List.of(value), variable));
        }
        return options.entrySet().stream()
                .filter(entry -> Options.isMap(entry.getValue()) && variable.startsWith(entry.getKey() + "_"))
                .findFirst()
                .map(entry -> {
                    String name = variable.substring(entry.getKey().length() + 1)
                            .toLowerCase(Locale.ROOT)
                            .replace('_', '.')
                            .replace("...", "-")
                            .replace("..", "_");
                    return new Setting(entry.getValue().longestName(), List.of(name + "=" + value), variable);
                });
    }
}
