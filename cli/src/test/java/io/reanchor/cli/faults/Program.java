package io.reanchor.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.reanchor.cli.Reanchor;
import io.reanchor.cli.Shutdown;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A reanchor command in a JVM of its own. */
final class Program {
    private final Process process;
    private final Path log;

    Program(Path log, List<String> arguments) {
        this(log, Reanchor.class, arguments);
    }

    Program(Path log, Class<?> main, List<String> arguments) {
        this.log = log;
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Xmx768m",
                main.getName()));
        command.addAll(arguments);
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("REANCHOR_"));
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Shutdown.guard(this::kill);
    }

    String log() {
        try {
            return new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for the pattern, and returns its first group. */
    String logged(String pattern) {
        Matcher found = Pattern.compile(pattern).matcher("");
        await(log + " holds " + pattern)
                .atMost(Deployment.PATIENCE)
                .pollInSameThread()
                .failFast(this::assertAlive)
                .until(() -> found.reset(log()).find());
        return found.group(1);
    }

    /** The sum of a metric over its labels. */
    double metric(String name) {
        try (InputStream in =
                URI.create(logged("/metrics at (\\S+)") + "/metrics").toURL().openStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> line.startsWith(name))
                    .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                    .sum();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    int status(String path) throws IOException {
        return ((HttpURLConnection)
                        URI.create(logged("/metrics at (\\S+)") + path).toURL().openConnection())
                .getResponseCode();
    }

    /** Kills it if it is in a solve. It is frozen first, so the solve cannot end between the look and the blow. */
    boolean killIfSolving() throws IOException, InterruptedException {
        if (!isSolving()) {
            return false;
        }
        signal("STOP");
        if (!isSolving()) {
            signal("CONT");
            return false;
        }
        kill();
        return true;
    }

    private void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    private boolean isSolving() {
        String text = log();
        return text.split("Solving request", -1).length > text.split("Solved request", -1).length;
    }

    void assertAlive() {
        assertThat(process.isAlive()).as(() -> log + " has ended:\n" + log()).isTrue();
    }

    /** SIGTERM. */
    void stop() {
        process.destroy();
        process.onExit()
                .orTimeout(Deployment.PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join();
    }

    /** SIGKILL. */
    void kill() {
        process.destroyForcibly().onExit().join();
    }
}
