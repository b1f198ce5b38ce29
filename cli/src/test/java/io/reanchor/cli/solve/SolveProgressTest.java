package io.reanchor.cli.solve;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.solver.SolveOptions;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SolveProgressTest {
    private final StringWriter said = new StringWriter();
    private final AtomicLong seconds = new AtomicLong();

    private SolveProgress progress(SolveOptions options, String... files) {
        return new SolveProgress(
                new PrintWriter(said),
                Stream.of(files).map(Path::of).toList(),
                options,
                () -> seconds.get() * 1_000_000_000);
    }

    @Test
    void theTimeLeftIsTheRestOfThisLimitAndAllOfTheOthers() {
        try (SolveProgress progress =
                progress(SolveOptions.DEFAULT.withTimeLimit(Duration.ofMinutes(1)), "a", "b", "c")) {
            progress.report();
            seconds.set(5);
            progress.solvedOne();
            seconds.set(25);
            progress.report();
        }

        assertThat(said.toString().lines())
                .containsExactly("Solving a (1 of 3), up to 3 min left", "Solving b (2 of 3), up to 100 s left");
    }

    @Test
    void aWorkLimitCountsAsTheTimeThatItTakes() {
        try (SolveProgress progress =
                progress(SolveOptions.DEFAULT.withWorkLimit(30 * SolveOptions.WORK_PER_SECOND), "a")) {
            seconds.set(10);
            progress.report();
            progress.solvedOne();
            progress.report();
        }

        assertThat(said.toString().lines()).containsExactly("Solving a, up to 20 s left");
    }
}
