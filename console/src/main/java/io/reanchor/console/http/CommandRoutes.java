package io.reanchor.console.http;

import io.javalin.http.Context;
import io.reanchor.avro.CommandResult;
import io.reanchor.avro.CommandType;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.console.board.CommandLog;
import io.reanchor.console.board.RegionRecord;
import io.reanchor.console.view.Json;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.Topics;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Puts a command on its topic and waits a little for the region's answer. The console itself decides nothing. */
final class CommandRoutes {
    static final int MOST_BYTES = 64 * 1_024;
    static final int MOST_WHAT_IFS = 2;

    private static final Duration ANSWER_PATIENCE = Duration.ofSeconds(10);
    private static final Duration PLAN_PATIENCE = Duration.ofMillis(500);
    /** A what-if with no end in this time is taken for lost, so that it cannot hold its place for ever. */
    private static final Duration WHAT_IF_LIFE = Duration.ofMinutes(5);

    private final Api api;
    /** This console's what-ifs, which count from before their records come back from the topic. */
    private final List<OperatorCommand> ownWhatIfs = new ArrayList<>();

    CommandRoutes(Api api) {
        this.api = api;
    }

    void submit(Context ctx) throws IOException, InterruptedException {
        api.requireRegions();
        RegionRecord region = api.region(ctx.pathParam("region"));
        OperatorCommand command = CommandBody.read(
                Bodies.one(ctx, MOST_BYTES),
                region.network().network(),
                "operator at " + ctx.ip(),
                api.clock().instant());
        OperatorCommand earlier = region.commands().command(command.getId());
        if (earlier == null) {
            send(command);
        } else if (!OperatorCommand.newBuilder(command)
                .setAt(earlier.getAt())
                .setWho(earlier.getWho())
                .build()
                .equals(earlier)) {
            throw new ApiError(422, "The id " + Spelling.quoted(command.getId()) + " belongs to another command.");
        }
        CommandResult result = region.commands().await(command.getId(), ANSWER_PATIENCE);
        if (result != null && !result.getAccepted()) {
            throw new ApiError(409, result.getReason());
        }
        if (result != null && result.getRequestId() != null) {
            // The answer and the plan come on different topics, and the caller may ask for the plan next.
            region.awaitPlan(result.getRequestId(), PLAN_PATIENCE);
        }
        ctx.status(result == null ? 202 : 200);
        Bodies.reply(ctx, CommandLog.Entry.of(Objects.requireNonNullElse(earlier, command), result));
    }

    private void send(OperatorCommand command) {
        if (command.getType() == CommandType.what_if) {
            admit(command);
        }
        try {
            api.outbox().send(Topics.COMMANDS, List.of(command), OperatorCommand::getRegion);
        } catch (RuntimeException e) {
            withdraw(command);
            throw e;
        }
    }

    private synchronized void admit(OperatorCommand whatIf) {
        Instant since = whatIf.getAt().minus(WHAT_IF_LIFE);
        ownWhatIfs.removeIf(own -> own.getAt().isBefore(since));
        long running = api.board().regions().stream()
                .mapToLong(region -> Stream.concat(
                                ownWhatIfs.stream()
                                        .filter(own -> own.getRegion().equals(region.name()))
                                        .map(OperatorCommand::getId),
                                region.commands().entries().stream()
                                        .filter(entry -> entry.type().equals(Json.word(CommandType.what_if))
                                                && entry.at().isAfter(since))
                                        .map(CommandLog.Entry::id))
                        .distinct()
                        .filter(id -> running(region, id))
                        .count())
                .sum();
        if (running >= MOST_WHAT_IFS) {
            throw new ApiError(
                    429, MOST_WHAT_IFS + " what-ifs are being solved already. Try again when one has ended.");
        }
        ownWhatIfs.add(whatIf);
    }

    private synchronized void withdraw(OperatorCommand command) {
        ownWhatIfs.remove(command);
    }

    private static boolean running(RegionRecord region, String commandId) {
        CommandResult result = region.commands().result(commandId);
        return result == null
                || (result.getAccepted()
                        && result.getRequestId() != null
                        && region.plan(result.getRequestId())
                                .map(stored -> stored.plan().undecided())
                                .orElse(true));
    }
}
