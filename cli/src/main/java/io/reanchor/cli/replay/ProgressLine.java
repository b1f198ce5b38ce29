package io.reanchor.cli.replay;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.model.file.Spelling;
import io.reanchor.stream.region.Ticket;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import picocli.CommandLine;

/** Shows how far a run has come: one line that redraws on a terminal, and a line for each fifth elsewhere. */
final class ProgressLine {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final int BAR = 30;

    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean terminal = CommandLine.Help.Ansi.AUTO.enabled();

    private String drawn = "";
    private long fifthsShown;
    private int reconfigurations;

    ProgressLine(CommandLine command) {
        out = command.getOut();
        err = command.getErr();
    }

    void update(PlanUpdate update) {
        if (update.getState() == PlanState.applied && Ticket.reconfigures(update.getPurpose())) {
            reconfigurations++;
        }
        if (update.getState() == PlanState.failed) {
            finish();
            out.println(TIME.format(update.getTime()) + "  " + Spelling.printable(update.getRegion()) + "  plan "
                    + update.getRequestId() + " (" + update.getPurpose().name().replace('_', ' ') + "): "
                    + Spelling.printable(update.getReason()));
            out.flush();
        }
    }

    void show(long startMillis, long nowMillis, long endMillis) {
        long reached = Math.max(startMillis, Math.min(nowMillis, endMillis));
        double done = (double) (reached - startMillis) / (endMillis - startMillis);
        String state = String.format(
                Locale.ROOT,
                "%3d %%  %s  %d reconfiguration%s",
                (int) (done * 100),
                TIME.format(Instant.ofEpochMilli(reached)),
                reconfigurations,
                reconfigurations == 1 ? "" : "s");
        if (terminal) {
            int filled = (int) (done * BAR);
            draw("[" + "#".repeat(filled) + "-".repeat(BAR - filled) + "] " + state);
        } else if ((long) (done * 5) > fifthsShown) {
            fifthsShown = (long) (done * 5);
            err.println(state);
        }
    }

    void warn(String text) {
        finish();
        err.println("warning: " + text);
    }

    /** Clears the line. */
    void finish() {
        draw("");
    }

    private void draw(String line) {
        if (!line.equals(drawn)) {
            err.print("\r" + " ".repeat(drawn.length()) + "\r" + line);
            err.flush();
            drawn = line;
        }
    }
}
