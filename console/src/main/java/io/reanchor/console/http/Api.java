package io.reanchor.console.http;

import io.reanchor.console.board.Board;
import io.reanchor.console.board.PlanArchive;
import io.reanchor.console.board.RegionRecord;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.console.kafka.Outbox;
import io.reanchor.model.file.Spelling;
import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;

/** What the routes work with. */
public record Api(
        Board board, PlanArchive archive, Outbox outbox, IngestRules rules, Supplier<Health> health, Clock clock) {

    RegionRecord region(String name) {
        return board.region(name).orElseThrow(() -> {
            requireRegions();
            List<String> known =
                    board.regions().stream().map(RegionRecord::name).toList();
            return new ApiError(
                    404, "No region is named " + Spelling.quoted(name) + "." + Spelling.suggestion(name, known));
        });
    }

    void requireRegions() {
        if (!health.get().regionsReady()) {
            throw new ApiError(503, "The console is still reading its topics. Try again in a moment.");
        }
    }
}
