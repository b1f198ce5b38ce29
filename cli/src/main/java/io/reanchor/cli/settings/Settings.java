package io.reanchor.cli.settings;

import io.reanchor.model.BadInputException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/**
 * Adds the options that the environment and the settings file give to a command's arguments, before they are parsed.
 * They are never defaults, so no help text can show a secret.
 */
public final class Settings {
    private final Map<String, String> environment;
    private final Map<String, String> origins = new HashMap<>();
    private @Nullable String file;

    private Settings(Map<String, String> environment) {
        this.environment = environment;
    }

    /** Applies to every subcommand that the command has by now. */
    public static Settings install(CommandLine root, Map<String, String> environment) {
        Settings settings = new Settings(environment);
        root.getSubcommands().values().forEach(command -> settings.prepare(command.getCommandSpec()));
        root.getCommandSpec().preprocessor((stack, command, option, info) -> {
            settings.origins.clear();
            settings.file = settings.fileNamed(inOrder(stack));
            return false;
        });
        return settings;
    }

    /** The failure, naming the variable or the file's key if the value at fault came from one. */
    public ParameterException located(ParameterException failure) {
        String origin = failure.getArgSpec() instanceof OptionSpec option ? origins.get(option.longestName()) : null;
        return origin == null
                ? failure
                : new ParameterException(failure.getCommandLine(), origin + ": " + failure.getMessage(), failure);
    }

    private void prepare(CommandSpec command) {
        command.subcommands().values().forEach(subcommand -> prepare(subcommand.getCommandSpec()));
        command.preprocessor((stack, parsed, option, info) -> {
            List<String> typed = inOrder(stack);
            boolean delegates = typed.stream().anyMatch(command.subcommands()::containsKey);
            if (!delegates && !command.helpCommand() && !typed.contains("--help") && !typed.contains("-h")) {
                List<String> added = arguments(command, typed);
                Collections.reverse(added);
                stack.addAll(added);
            }
            return false;
        });
    }

    private List<String> arguments(CommandSpec command, List<String> typed) {
        Map<String, List<String>> values = new LinkedHashMap<>();
        for (Setting setting : settings(command)) {
            OptionSpec option = command.optionsMap().get(setting.option());
            if (option != null && Options.isMap(option)) {
                values.computeIfAbsent(setting.option(), name -> new ArrayList<>())
                        .addAll(setting.values());
            } else if (option != null && !isTyped(option, typed)) {
                values.put(setting.option(), setting.values());
                origins.put(setting.option(), setting.origin());
            }
        }
        List<String> arguments = new ArrayList<>();
        values.forEach((option, list) -> list.forEach(value -> arguments.add(option + "=" + value)));
        return arguments;
    }

    /** The weakest first. */
    private List<Setting> settings(CommandSpec command) {
        CommandLine commandLine = command.commandLine();
        List<Setting> settings = new ArrayList<>();
        try {
            if (file != null && !file.isEmpty()) {
                settings.addAll(FileSettings.read(Path.of(file), command));
            }
        } catch (BadInputException | InvalidPathException e) {
            throw new ParameterException(commandLine, e.getMessage(), e);
        } catch (UncheckedIOException e) {
            String reason =
                    e.getCause() instanceof FileSystemException ? "no such file, or it cannot be read" : e.getMessage();
            throw new ParameterException(commandLine, file + ": " + reason, e);
        }
        settings.addAll(EnvironmentSettings.read(
                environment, command.root(), warning -> commandLine.getErr().println("reanchor: " + warning)));
        return settings;
    }

    private static boolean isTyped(OptionSpec option, List<String> typed) {
        List<String> names = new ArrayList<>(List.of(option.names()));
        if (option.negatable()) {
            String name = option.longestName();
            names.add(name.startsWith("--no-") ? name.replace("--no-", "--") : name.replace("--", "--no-"));
        }
        return typed.stream().anyMatch(word -> names.contains(word.split("=", 2)[0]));
    }

    private @Nullable String fileNamed(List<String> typed) {
        for (int i = 0; i < typed.size(); i++) {
            if (typed.get(i).equals(Options.CONFIG) && i + 1 < typed.size()) {
                return typed.get(i + 1);
            }
            if (typed.get(i).startsWith(Options.CONFIG + "=")) {
                return typed.get(i).substring(Options.CONFIG.length() + 1);
            }
        }
        return environment.get(EnvironmentSettings.CONFIG);
    }

    /** The words up to any "--", from picocli's stack, whose top is the first. */
    private static List<String> inOrder(List<String> stack) {
        List<String> words = new ArrayList<>(stack);
        Collections.reverse(words);
        return words.contains("--") ? words.subList(0, words.indexOf("--")) : words;
    }
}
