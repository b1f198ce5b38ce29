package io.reanchor.cli.settings;

import io.reanchor.cli.NamedValues;
import java.util.SortedMap;
import java.util.TreeMap;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The options that settings can give. */
final class Options {
    static final String CONFIG = "--config";

    private Options() {}

    /** Those of a command and all its subcommands, by their names without dashes. */
    static SortedMap<String, OptionSpec> under(CommandSpec command) {
        SortedMap<String, OptionSpec> options = new TreeMap<>();
        for (CommandLine subcommand : command.subcommands().values()) {
            options.putAll(under(subcommand.getCommandSpec()));
        }
        for (OptionSpec option : command.options()) {
            String name = option.longestName();
            if (!option.usageHelp() && !option.versionHelp() && !name.equals(CONFIG) && name.startsWith("--")) {
                options.put(name.substring(2), option);
            }
        }
        return options;
    }

    /** Whether it takes named values, which add up over their sources. */
    static boolean isMap(OptionSpec option) {
        return option.typeInfo().isMap() || option.paramLabel().equals(NamedValues.LABEL);
    }
}
