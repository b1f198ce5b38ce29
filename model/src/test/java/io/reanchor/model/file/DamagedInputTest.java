package io.reanchor.model.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.route.NetworkIndex;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

/** Whatever is done to a file, a reader gives a value that can be used or an error that names the file. */
class DamagedInputTest {
    private static final String YAML = """
            name: n
            ranRttUs: 500
            dataNetworkUs: 100
            roles:
              psa: &role {cpu: 2, processingUs: 50}
              i-upf: {<<: *role}
            sites:
              - {id: s, cpu: 40, roles: [psa]}
            cells: [{id: "c", x: 1, y: 2}]
            links:
              - a: c
                b: s
                delayUs: 5
                mbps: 10
            """;
    private static final List<String> SPLINTERS = List.of(
            "null",
            "[]",
            "{}",
            "-1",
            "1e999",
            "0",
            "\"\"",
            "true",
            "\"\\u0000\"",
            "\\",
            "\n",
            "*role",
            "&x ",
            "!!set ",
            "? ",
            "\"\\U",
            "99999999999999999999",
            ",",
            ":",
            "\"",
            "---\n");

    private Path file;

    @BeforeProperty
    void makeFile() throws IOException {
        file = Files.createTempFile("damaged", null);
    }

    @AfterProperty
    void removeFile() throws IOException {
        Files.delete(file);
    }

    private void read(String sample, long seed, Consumer<TextInput> reader) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> words = new ArrayList<>(List.of(sample.split("(?<=[,:\\[{ ])|(?=[,\\]}])", -1)));
        for (int cuts = random.nextInt(3); cuts > 0; cuts--) {
            words.set(random.nextInt(words.size()), SPLINTERS.get(random.nextInt(SPLINTERS.size())));
        }
        byte[] bytes = String.join("", words).getBytes(StandardCharsets.UTF_8);
        if (random.nextInt(3) == 0) {
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
        }
        Files.write(file, random.nextInt(10) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
        try {
            reader.accept(new TextInput(file, null, warning -> {}));
        } catch (BadInputException refusal) {
            assertThat(refusal.getMessage())
                    .startsWith(file.toString())
                    .doesNotContain("Exception", "com.fasterxml", "Feature");
        }
    }

    @Property(seed = "1", tries = 600)
    void aNetworkInYaml(@ForAll long seed) throws IOException {
        read(
                YAML,
                seed,
                input -> assertThat(new NetworkIndex(NetworkFile.read(input)).siteCount())
                        .isPositive());
    }

    @Property(seed = "2", tries = 600)
    void aProblem(@ForAll long seed) throws IOException {
        read(Samples.PROBLEM, seed, input -> {
            Problem problem = ProblemFile.read(input.path());
            assertThat(ProblemFile.parse(ProblemFile.toJson(problem), "again")).isEqualTo(problem);
        });
    }

    @Property(seed = "3", tries = 500)
    void aPlan(@ForAll long seed) throws IOException {
        read(Samples.PLAN, seed, input -> {
            Plan plan = PlanFile.read(input.path());
            assertThat(PlanFile.parse(PlanFile.toJson(plan), "again")).isEqualTo(plan);
        });
    }

    @Property(seed = "4", tries = 500)
    void aLog(@ForAll long seed) throws IOException {
        read(Samples.LOG, seed, input -> {
            try (EventLog log = EventLog.open(input)) {
                log.events(bad -> assertThat(bad.reason()).isNotBlank().doesNotContain("Exception", "com.fasterxml"))
                        .forEachRemaining(
                                event -> assertThat(EventRules.fault(event)).isNull());
            }
        });
    }

    @Property(seed = "5", tries = 500)
    void settings(@ForAll long seed) throws IOException {
        read(
                YAML,
                seed,
                input -> assertThat(SettingsFile.read(input.path()).isObject()).isTrue());
    }
}
