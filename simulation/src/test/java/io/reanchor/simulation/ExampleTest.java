package io.reanchor.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ExampleTest {
    private static final Path EXAMPLE = Path.of("../examples/library/CompareMyScheduler.java");

    @Test
    void theExampleIsShortCompilesAndComparesItsSchedulerWithOsr() throws IOException, InterruptedException {
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        EXAMPLE.toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(java.waitFor()).as(output).isZero();
        assertThat(output)
                .containsPattern("osr: [1-9]\\d* reconfigurations")
                .containsPattern("mine: [1-9]\\d* reconfigurations");
        assertThat(Files.readAllLines(EXAMPLE)).hasSizeLessThan(60);
    }
}
