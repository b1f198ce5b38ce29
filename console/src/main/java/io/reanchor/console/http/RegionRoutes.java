package io.reanchor.console.http;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.javalin.http.Context;
import io.reanchor.avro.PlanEffect;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.SessionState;
import io.reanchor.console.board.PlanArchive;
import io.reanchor.console.board.PlanDetail;
import io.reanchor.console.board.RegionRecord;
import io.reanchor.console.board.RegionSummary;
import io.reanchor.console.board.SessionPath;
import io.reanchor.console.board.SessionTable;
import io.reanchor.console.internal.MoveLog;
import io.reanchor.console.internal.NoticeLog;
import io.reanchor.console.internal.ObservedLog;
import io.reanchor.console.internal.SessionMove;
import io.reanchor.console.view.PlanSummary;
import io.reanchor.console.view.WindowView;
import io.reanchor.model.file.CsvWriter;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.Times;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The routes that read. */
final class RegionRoutes {
    private static final int MOST_SESSIONS = 1_000;

    record Overview(Health service, List<RegionSummary> regions, List<NoticeLog.Line> notices) {}

    record WholePlan(
            PlanSummary plan,
            @Nullable PlanDetail detail,
            boolean actionsRan,
            @Nullable Effect effect) {}

    record Effect(
            int violations,
            int waiting,
            int unserved,
            int sessionsMoved,
            List<String> instancesKept,
            @Nullable String harm) {
        static Effect of(PlanEffect effect) {
            return new Effect(
                    effect.getViolations(),
                    effect.getWaiting(),
                    effect.getUnserved(),
                    effect.getSessionsMoved(),
                    effect.getInstancesKept(),
                    effect.getHarm());
        }
    }

    record WholeSession(@JsonUnwrapped SessionPath path, List<SessionMove> history) {}

    private final Api api;

    RegionRoutes(Api api) {
        this.api = api;
    }

    Overview all() {
        return new Overview(
                api.health().get(),
                api.board().regions().stream()
                        .map(RegionRecord::summary)
                        .sorted(RegionSummary.WORST_FIRST)
                        .toList(),
                api.board().notices().lines(api.clock().instant()));
    }

    RegionRecord of(Context ctx) {
        return api.region(ctx.pathParam("region"));
    }

    NetworkView network(Context ctx) {
        return NetworkView.of(of(ctx).network());
    }

    ObservedLog.View observed(Context ctx) {
        RegionRecord region = of(ctx);
        return region.observed().view(region.network().network());
    }

    List<WindowView> windows(Context ctx) {
        String after = ctx.queryParam("after");
        long millis = after == null ? 0 : Times.parse(after, () -> ZoneOffset.UTC);
        if (millis == Times.NONE) {
            throw new ApiError(400, "after must be a time such as 2026-01-05T08:00:00Z.");
        }
        return of(ctx).windows(Instant.ofEpochMilli(millis), limit(ctx, 120, RegionRecord.KEPT));
    }

    List<PlanSummary> plans(Context ctx) {
        PlanState state = symbol(ctx, "state", PlanState.values());
        boolean admissions = "true".equals(ctx.queryParam("admissions"));
        return of(ctx).plans(
                        plan -> (state == null || plan.in(state))
                                && (admissions || plan.in(PlanState.waiting) || !plan.madeFor(Purpose.admission)),
                        limit(ctx, 50, RegionRecord.KEPT));
    }

    WholePlan plan(Context ctx) {
        RegionRecord.Stored stored = stored(ctx);
        Optional<PlanArchive.Solution> solution = api.archive().solution(of(ctx), stored);
        return new WholePlan(
                stored.plan(),
                solution.map(PlanArchive.Solution::detail).orElse(null),
                solution.filter(PlanArchive.Solution::ran).isPresent(),
                of(ctx).effect(stored.plan().id()).map(Effect::of).orElse(null));
    }

    void actionsAsCsv(Context ctx) {
        RegionRecord.Stored stored = stored(ctx);
        PlanArchive.Solution solution = api.archive()
                .solution(of(ctx), stored)
                .orElseThrow(() -> new ApiError(
                        404,
                        "No solution is on record for plan " + stored.plan().id() + "."));
        // With the byte-order mark, spreadsheets read it as UTF-8.
        StringWriter text = new StringWriter().append('\ufeff');
        try (CsvWriter csv = new CsvWriter(text)) {
            csv.row("step", "kind", "site", "instance", "role", "fromSite", "sessions", "from", "to", "breaksFirst");
            solution.actions()
                    .forEach(action -> csv.row(
                            action.step(),
                            action.kind(),
                            action.site(),
                            action.instance(),
                            action.role(),
                            action.fromSite(),
                            action.sessions(),
                            String.join(" ", action.from()),
                            String.join(" ", action.to()),
                            action.breaksFirst()));
        }
        ctx.header(
                        "Content-Disposition",
                        "attachment; filename=plan-" + stored.plan().id() + "-actions.csv")
                .contentType("text/csv; charset=utf-8")
                .result(text.toString().getBytes(StandardCharsets.UTF_8));
    }

    private RegionRecord.Stored stored(Context ctx) {
        String id = ctx.pathParam("plan");
        RegionRecord region = of(ctx);
        return region.plan(id.matches("\\d{1,18}") ? Long.parseLong(id) : -1)
                .orElseThrow(() -> new ApiError(
                        404, Spelling.quoted(region.name()) + " has no plan " + Spelling.quoted(id) + "."));
    }

    SessionTable.Page sessions(Context ctx) {
        SessionTable.Filter filter = new SessionTable.Filter(
                symbol(ctx, "state", SessionState.values()), ctx.queryParam("cell"), ctx.queryParam("search"));
        return of(ctx).sessions().worst(filter, limit(ctx, 50, MOST_SESSIONS));
    }

    List<SessionMove> reanchorings(Context ctx) {
        return of(ctx).moves().reanchorings(limit(ctx, 50, MoveLog.KEPT));
    }

    WholeSession session(Context ctx) {
        String id = ctx.pathParam("session");
        RegionRecord region = of(ctx);
        return region.sessions()
                .find(id)
                .map(session -> new WholeSession(
                        SessionPath.of(session, region.index()), region.moves().of(id)))
                .orElseThrow(() -> new ApiError(
                        404, Spelling.quoted(region.name()) + " has no open session " + Spelling.quoted(id) + "."));
    }

    private static int limit(Context ctx, int usual, int most) {
        String text = Objects.requireNonNullElse(ctx.queryParam("limit"), Integer.toString(usual));
        if (!text.matches("[1-9]\\d{0,8}") || Integer.parseInt(text) > most) {
            throw new ApiError(400, "limit must be a whole number from 1 to " + most + ".");
        }
        return Integer.parseInt(text);
    }

    private static <E extends Enum<E>> @Nullable E symbol(Context ctx, String name, E[] symbols) {
        String word = ctx.queryParam(name);
        return word == null ? null : Symbols.named(word, symbols, reason -> new ApiError(400, name + " " + reason));
    }
}
