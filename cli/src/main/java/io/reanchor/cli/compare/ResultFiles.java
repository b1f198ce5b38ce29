package io.reanchor.cli.compare;

import io.reanchor.console.report.CompareReport;
import io.reanchor.console.report.Trial;
import io.reanchor.model.file.CsvWriter;
import io.reanchor.model.file.OutputFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** Writes what a comparison leaves in its output folder. */
final class ResultFiles {
    static final String RUNS = "compare.csv";
    static final String WINDOWS = "compare-windows.csv";
    static final String REPORT = "compare.html";

    private ResultFiles() {}

    /** Fails before a long run, not after it. */
    static void prepare(Path out) {
        try {
            Files.createDirectories(out);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write to " + out, e);
        }
    }

    static void write(Path out, String title, List<CompareReport.Entry> entries) {
        OutputFile.write(out.resolve(RUNS), writer -> runs(new CsvWriter(writer), entries));
        OutputFile.write(out.resolve(WINDOWS), writer -> windows(new CsvWriter(writer), entries));
        try {
            CompareReport.write(out.resolve(REPORT), title, entries);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write to " + out, e);
        }
    }

    private static void runs(CsvWriter csv, List<CompareReport.Entry> entries) {
        csv.row(
                "policy",
                "seed",
                "windows",
                "reconfigurations",
                "violationsAtEach",
                "atLow",
                "atMedium",
                "atHigh",
                "atOverThreshold",
                "windowsOverThreshold",
                "violationWindows",
                "sessionsMoved",
                "standingCost",
                "admissionPlans",
                "failedPlans",
                "servedShare",
                "secondsOverBudget",
                "reanchorings",
                "interruptions",
                "plans");
        for (CompareReport.Entry entry : entries) {
            for (Trial trial : entry.trials()) {
                Trial.Figures run = trial.figures();
                csv.row(
                        entry.name(),
                        trial.seed(),
                        trial.windows().size(),
                        run.reconfigurations(),
                        run.reconfigurations() == 0
                                ? null
                                : rounded((double) run.violationsAtReconfigurations() / run.reconfigurations()),
                        run.low(),
                        run.medium(),
                        run.high(),
                        run.forced(),
                        run.windowsOverThreshold(),
                        run.violationWindows(),
                        run.sessionsMoved(),
                        rounded(run.standingCost()),
                        run.admissionPlans(),
                        run.failedPlans(),
                        rounded(run.servedShare()),
                        BigDecimal.valueOf(trial.totals().secondsOverBudget()).setScale(3, RoundingMode.HALF_EVEN),
                        trial.totals().reanchorings(),
                        trial.totals().interruptions(),
                        trial.totals().plans());
            }
        }
    }

    private static void windows(CsvWriter csv, List<CompareReport.Entry> entries) {
        csv.row("policy", "seed", "region", "windowEnd", "sessions", "violations", "reconfigure", "theta");
        for (CompareReport.Entry entry : entries) {
            for (Trial trial : entry.trials()) {
                for (Trial.Window window : trial.windows()) {
                    csv.row(
                            entry.name(),
                            trial.seed(),
                            window.region(),
                            Instant.ofEpochMilli(window.endMillis()),
                            window.sessions(),
                            window.violations(),
                            window.reconfigure(),
                            window.theta());
                }
            }
        }
    }

    private static BigDecimal rounded(double value) {
        return BigDecimal.valueOf(value).setScale(6, RoundingMode.HALF_EVEN);
    }
}
