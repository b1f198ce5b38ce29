package io.reanchor.cli.internal;

import io.reanchor.cli.internal.HelpSection.Heading;
import java.lang.reflect.Field;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** Lays every command's help out with a one-line synopsis, and with its options and commands under headings. */
public final class HelpLayout {
    private static final int WIDTH = 110;

    /** The first command under each heading. The others follow in the order of their declaration. */
    private static final Map<String, String> COMMAND_HEADINGS = Map.of(
            "demo", "Try it, and work with files",
            "broker", "Run a deployment",
            "network", "Operate a deployment",
            "schemas", "More");

    private HelpLayout() {}

    /** Applies to every subcommand that the command has by now. */
    public static void install(CommandLine root) {
        Map<String, CommandLine.IHelpSectionRenderer> sections = new HashMap<>(root.getHelpSectionMap());
        sections.put(UsageMessageSpec.SECTION_KEY_SYNOPSIS, HelpLayout::synopsis);
        sections.put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, HelpLayout::options);
        sections.put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST_HEADING, help -> "");
        sections.put(UsageMessageSpec.SECTION_KEY_COMMAND_LIST, HelpLayout::commands);
        root.setHelpSectionMap(sections).setUsageHelpWidth(WIDTH);
    }

    private static String synopsis(Help help) {
        CommandSpec command = help.commandSpec();
        StringJoiner line = new StringJoiner(" ", "", System.lineSeparator()).add(command.qualifiedName());
        command.positionalParameters().forEach(parameter -> {
            String label = parameter.paramLabel() + (parameter.arity().max() > 2 ? "..." : "");
            line.add(parameter.arity().min() == 0 ? "[" + label + "]" : label);
        });
        command.options().stream()
                .filter(OptionSpec::required)
                .forEach(option -> line.add(option.longestName() + "=" + option.paramLabel()));
        return line.add(command.subcommands().isEmpty() ? "[OPTIONS]" : "COMMAND")
                .toString();
    }

    private static String options(Help help) {
        if (!help.subcommands().isEmpty()) {
            return "";
        }
        StringBuilder text = new StringBuilder();
        help.commandSpec().options().stream()
                .filter(option -> !option.hidden())
                .collect(Collectors.groupingBy(HelpLayout::heading, TreeMap::new, Collectors.toList()))
                .forEach((heading, options) ->
                        text.append("%n%s:%n".formatted(heading.text)).append(help.optionListExcludingGroups(options)));
        return text.toString();
    }

    private static Heading heading(OptionSpec option) {
        if (option.usageHelp() || option.versionHelp() || !(option.userObject() instanceof Field field)) {
            return Heading.GENERAL;
        }
        HelpSection section = field.isAnnotationPresent(HelpSection.class)
                ? field.getAnnotation(HelpSection.class)
                : field.getDeclaringClass().getAnnotation(HelpSection.class);
        return section == null ? Heading.MAIN : section.value();
    }

    private static String commands(Help help) {
        Map<String, Map<String, Help>> byHeading = new LinkedHashMap<>();
        String heading = "Commands";
        for (Map.Entry<String, Help> command : help.subcommands().entrySet()) {
            heading = COMMAND_HEADINGS.getOrDefault(command.getKey(), heading);
            byHeading
                    .computeIfAbsent(heading, added -> new LinkedHashMap<>())
                    .put(command.getKey(), command.getValue());
        }
        StringBuilder text = new StringBuilder();
        byHeading.forEach(
                (title, commands) -> text.append("%n%s:%n".formatted(title)).append(help.commandList(commands)));
        return text.toString();
    }
}
