package io.reanchor.model.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.model.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A document past a limit is refused before it is loaded, so a heap far too small for it is enough. */
class SizeLimitsTest {
    @TempDir
    Path folder;

    public static void main(String[] files) {
        for (String file : files) {
            try {
                NetworkFile.read(Path.of(file));
            } catch (BadInputException refusal) {
                System.out.println(refusal.getMessage());
            }
        }
    }

    private String file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    @Test
    void eachLimitIsNamedInASmallHeap() throws IOException, InterruptedException {
        StringBuilder aliases = new StringBuilder("a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1]\n");
        for (int level = 1; level <= 10; level++) {
            aliases.append("a%d: &a%d [%s]\n".formatted(level, level, ("*a" + (level - 1) + ",").repeat(9)));
        }
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx24m",
                "-cp",
                System.getProperty("java.class.path"),
                SizeLimitsTest.class.getName()));
        command.add(file("aliases.yaml", aliases.toString()));
        command.add(file("values.json", "{\"a\": [" + "1,".repeat(5_000_000) + "1]}"));
        command.add(file("cells.json", "{\"cells\": [" + "{\"id\": \"c\", \"x\": 1},".repeat(200_001) + "]}"));
        command.add(file("sites.yaml", "network:\n  sites:\n" + "  - {id: s}\n".repeat(5_001)));

        Process reader = new ProcessBuilder(command).redirectErrorStream(true).start();
        String output = new String(reader.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        // Levels 0 to 6 hold 9 + 81 + ... + 9^7 = 5,380,839 numbers.
        assertThat(output)
                .containsSubsequence(
                        "aliases.yaml, line 7: expands past the limit of 5000000 values",
                        "values.json, line 1: holds more than the limit of 5000000 values",
                        "cells.json, line 1: cells has more than the limit of 200000 items",
                        "sites.yaml, line 5003: sites has more than the limit of 5000 items");
        assertThat(reader.waitFor()).isZero();
    }
}
