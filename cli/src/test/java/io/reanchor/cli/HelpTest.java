package io.reanchor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class HelpTest {
    private static Stream<CommandLine> all(CommandLine command) {
        return Stream.concat(
                Stream.of(command), command.getSubcommands().values().stream().flatMap(HelpTest::all));
    }

    @Test
    void everyOptionIsListedAndFewComeFirst() {
        all(Reanchor.commandLine(Map.of()))
                .filter(command -> command.getSubcommands().isEmpty())
                .forEach(command -> {
                    String help = command.getUsageMessage();
                    command.getCommandSpec()
                            .options()
                            .forEach(option -> assertThat(help)
                                    .containsPattern("(?m)^ +(-\\w, )?" + option.longestName() + "\\b"));
                    Matcher main =
                            Pattern.compile("(?s)Main options:(.*?)\\R\\R").matcher(help);
                    assertThat(
                                    main.find()
                                            ? main.group(1)
                                                    .lines()
                                                    .filter(line -> line.startsWith("      --"))
                                                    .count()
                                            : 0)
                            .as(help)
                            .isLessThanOrEqualTo(11);
                });
    }

    @Test
    void theSynopsisNamesWhatMustBeGiven() {
        CommandLine root = Reanchor.commandLine(Map.of());
        assertThat(root.getSubcommands().get("replay").getUsageMessage())
                .startsWith("Usage: reanchor replay [EVENTS] --out=DIR [OPTIONS]");
        assertThat(root.getUsageMessage())
                .containsSubsequence(
                        "Try it", "demo", "Run a deployment", "connect", "Operate a deployment", "approve");
    }
}
