package io.reanchor.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.cli.Reanchor;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("browser")
class CompareBrowserTest {
    @Test
    void theReportOfASweepDrawsEveryPartWithNoError(@TempDir Path out) {
        try (Browser browser = new Browser()) {
            int status = Reanchor.commandLine(Map.of())
                    .setOut(new PrintWriter(new StringWriter()))
                    .execute(
                            "compare",
                            "--scenario=stadium",
                            "--sessions=200",
                            "--duration=30m",
                            "--policy=osr,forecast",
                            "--sweep=theta=2%,5%",
                            "--seeds=2",
                            "--out=" + out);
            assertThat(status).isZero();

            browser.open(out.resolve("compare.html").toUri().toString());

            browser.sees("table", "osr+theta=2%", "forecast+theta=5%", "Seconds over budget");
            browser.sees(".card", "Reconfigurations against violations", "each line sweeps theta");
            browser.sees(".card", "How good the forecast was");
            assertThat(browser.count("svg polyline")).isEqualTo(2 * 2);
            assertThat(browser.count(".uplot canvas"))
                    .as("four timelines, the sum and the calibration")
                    .isEqualTo(6);
            assertThat(browser.errors()).isEmpty();
        }
    }
}
