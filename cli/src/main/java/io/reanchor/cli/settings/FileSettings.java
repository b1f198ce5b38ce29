package io.reanchor.cli.settings;

import com.fasterxml.jackson.databind.JsonNode;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.SettingsFile;
import io.reanchor.model.file.Spelling;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A YAML or JSON file of options by name. An object named after a command holds options for that command alone. */
final class FileSettings {
    private final Path file;
    private final CommandSpec running;
    private final List<String> faults = new ArrayList<>();

    private FileSettings(Path file, CommandSpec running) {
        this.file = file;
        this.running = running;
    }

    /** The settings for one command, the most specific last. A fault anywhere in the file is bad input. */
    static List<Setting> read(Path file, CommandSpec running) {
        FileSettings reader = new FileSettings(file, running);
        List<Setting> settings = reader.section(SettingsFile.read(file), running.root(), "");
        if (!reader.faults.isEmpty()) {
            throw new BadInputException(String.join(System.lineSeparator() + "  ", reader.faults));
        }
        return settings;
    }

    private List<Setting> section(JsonNode section, CommandSpec command, String path) {
        Map<String, OptionSpec> options = new TreeMap<>();
        Options.under(command).forEach((name, option) -> options.put(Spelling.plain(name), option));
        List<Setting> general = new ArrayList<>();
        List<Setting> specific = new ArrayList<>();
        for (Map.Entry<String, JsonNode> entry : section.properties()) {
            String key = path + entry.getKey();
            JsonNode value = entry.getValue();
            CommandLine subcommand = command.subcommands().get(entry.getKey());
            OptionSpec option = options.get(Spelling.plain(entry.getKey()));
            if (subcommand != null && (value.isObject() || value.isNull())) {
                List<Setting> inner = section(value, subcommand.getCommandSpec(), key + ".");
                specific.addAll(isRunning(subcommand.getCommandSpec()) ? inner : List.of());
            } else if (option == null) {
                Set<String> known = new TreeSet<>(Options.under(command).keySet());
                known.addAll(command.subcommands().keySet());
                faults.add(file + ": " + Spelling.quoted(key) + " is not a setting."
                        + Spelling.suggestion(entry.getKey(), known));
            } else if (!value.isNull()) {
                general.add(new Setting(option.longestName(), values(option, value, key), file + ": " + key));
            }
        }
        general.addAll(specific);
        return general;
    }

    private boolean isRunning(CommandSpec command) {
        return (running.qualifiedName() + " ").startsWith(command.qualifiedName() + " ");
    }

    private List<String> values(OptionSpec option, JsonNode value, String key) {
        List<String> values = new ArrayList<>();
        if (Options.isMap(option) && value.isObject()) {
            flatten("", value, values);
        } else if (value.isArray() && option.isMultiValue()) {
            value.forEach(item -> values.add(item.asText()));
        } else if (value.isObject()) {
            faults.add(file + ": " + Spelling.quoted(key) + " takes a value, not an object.");
        } else {
            values.add(text(value));
        }
        return values;
    }

    /** Nested objects join their names with dots. */
    private static void flatten(String prefix, JsonNode object, List<String> pairs) {
        for (Map.Entry<String, JsonNode> entry : object.properties()) {
            if (entry.getValue().isObject()) {
                flatten(prefix + entry.getKey() + ".", entry.getValue(), pairs);
            } else {
                pairs.add(prefix + entry.getKey() + "=" + text(entry.getValue()));
            }
        }
    }

    private static String text(JsonNode value) {
        return value.isArray()
                ? value.valueStream().map(JsonNode::asText).collect(Collectors.joining(","))
                : value.asText("");
    }
}
