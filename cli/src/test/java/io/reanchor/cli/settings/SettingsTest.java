package io.reanchor.cli.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reanchor.cli.NamedValues;
import io.reanchor.cli.Reanchor;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

class SettingsTest {
    @Command(
            name = "tool",
            subcommands = {Serve.class, Other.class})
    static final class Tool {
        @Option(names = "--config", scope = ScopeType.INHERIT)
        Path config;
    }

    @Command(name = "serve", mixinStandardHelpOptions = true, showDefaultValues = true)
    static final class Serve {
        @Option(names = {"-p", "--health-port"})
        int port;

        @Option(names = "--quiet")
        boolean quiet;

        @Option(names = "--site")
        List<String> sites;

        @Option(names = "--kafka", paramLabel = NamedValues.LABEL)
        List<String> kafka;
    }

    @Command(name = "other")
    static final class Other {
        @Option(names = "--health-port")
        int port;

        @Option(names = "--solver")
        String solver;
    }

    @TempDir
    Path folder;

    private final StringWriter err = new StringWriter();
    private final Map<String, String> environment = new HashMap<>();

    @Test
    void aFlagBeatsTheEnvironmentWhichBeatsASectionWhichBeatsTheTopOfTheFile() throws IOException {
        assertThat(serve("health-port: 1\nother: {health-port: 9}").port).isEqualTo(1);
        String file = "serve: {health-port: 2}\nhealth-port: 1";
        assertThat(serve(file).port).isEqualTo(2);
        environment.put("REANCHOR_HEALTH_PORT", "3");
        assertThat(serve(file).port).isEqualTo(3);
        assertThat(serve(file, "-p", "4").port).isEqualTo(4);
    }

    @Test
    void switchesListsAndOtherSpellingsAreRead() throws IOException {
        Serve serve = serve("{\"healthPort\": 7, \"quiet\": true, \"site\": [\"a\", \"007\"], \"solver\": \"dpc\"}");

        assertThat(List.of(serve.port, serve.quiet, serve.sites)).isEqualTo(List.of(7, true, List.of("a", "007")));
    }

    @Test
    void namedValuesAddUpOverTheirSourcesAndKeepEveryCharacter() throws IOException {
        String jaas = "Module required user=\"a,b\" password=\"x\\\"=${y}\";";
        environment.put("REANCHOR_KAFKA_SASL_JAAS_CONFIG", jaas);

        Serve serve = serve("kafka:\n  acks: 1\n  security: {protocol: SSL}", "--kafka", "acks=all");

        assertThat(NamedValues.parse("--kafka", serve.kafka))
                .isEqualTo(Map.of("acks", "all", "security.protocol", "SSL", "sasl.jaas.config", jaas));
    }

    @Test
    void everyUnknownKeyOfAFileIsReported() {
        assertThatThrownBy(() -> serve("helth-port: 1\nother: {quiet: true}"))
                .hasMessageContainingAll(
                        "settings.yml: 'helth-port' is not a setting. Did you mean 'health-port'?", "'other.quiet'");
    }

    @Test
    void anUnknownVariableIsReportedWithoutItsValue() throws IOException {
        environment.put("REANCHOR_QUITE", "s3cret");

        serve("quiet: false");

        assertThat(err.toString()).contains("REANCHOR_QUITE", "REANCHOR_QUIET").doesNotContain("s3cret");
    }

    @Test
    void aBadValueNamesWhereItWasWritten() {
        environment.put("REANCHOR_HEALTH_PORT", "many");

        assertThatThrownBy(() -> serve("quiet: true")).hasMessageStartingWith("REANCHOR_HEALTH_PORT: ");
    }

    @Test
    void aMissingFileIsBadInput() {
        CommandLine command = Reanchor.commandLine(
                Map.of("REANCHOR_CONFIG", folder.resolve("none.yml").toString()));

        assertThat(command.setErr(new PrintWriter(err)).execute("solver-worker", "--solver-threads=0"))
                .isEqualTo(2);
        assertThat(err.toString()).contains("none.yml");
    }

    private Serve serve(String file, String... flags) throws IOException {
        Path path = Files.writeString(folder.resolve("settings.yml"), file);
        CommandLine tool = new CommandLine(new Tool()).setErr(new PrintWriter(err));
        Settings settings = Settings.install(tool, environment);
        try {
            tool.parseArgs(Stream.concat(Stream.of("serve", "--config", path.toString()), Stream.of(flags))
                    .toArray(String[]::new));
        } catch (ParameterException e) {
            throw settings.located(e);
        }
        return tool.getSubcommands().get("serve").getCommand();
    }
}
