package io.reanchor.console.board;

import io.reanchor.avro.CommandResult;
import io.reanchor.avro.Mode;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.console.view.Json;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One region's latest commands with their answers, which may be read in either order. */
public final class CommandLog {
    private static final int KEPT = 1_000;

    /**
     * A command and what became of it.
     *
     * @param outcome pending, accepted or refused
     * @param plan the plan that it made or decided
     */
    public record Entry(
            String id,
            String type,
            String who,
            Instant at,
            @Nullable String mode,
            List<String> sites,
            @Nullable SortedMap<String, Double> weights,
            @Nullable String comment,
            String outcome,
            @Nullable String reason,
            @Nullable Long plan,
            @Nullable String policy) {

        /** The constructor of release 0.1.0. */
        public Entry(
                String id,
                String type,
                String who,
                Instant at,
                @Nullable String mode,
                List<String> sites,
                @Nullable SortedMap<String, Double> weights,
                @Nullable String comment,
                String outcome,
                @Nullable String reason,
                @Nullable Long plan) {
            this(id, type, who, at, mode, sites, weights, comment, outcome, reason, plan, null);
        }

        public static Entry of(OperatorCommand command, @Nullable CommandResult result) {
            Mode mode = command.getMode();
            Map<String, Double> weights = command.getWeights();
            return new Entry(
                    command.getId(),
                    Json.word(command.getType()),
                    command.getWho(),
                    command.getAt(),
                    mode == null ? null : Json.word(mode),
                    List.copyOf(command.getSites()),
                    weights == null ? null : new TreeMap<>(weights),
                    command.getComment(),
                    result == null ? "pending" : result.getAccepted() ? "accepted" : "refused",
                    result == null ? null : result.getReason(),
                    result == null || result.getRequestId() == null ? command.getRequestId() : result.getRequestId(),
                    command.getPolicy());
        }
    }

    private final Map<String, OperatorCommand> commands = new LinkedHashMap<>();
    private final Map<String, CommandResult> results = new LinkedHashMap<>();

    synchronized void take(OperatorCommand command) {
        keep(commands, command.getId(), command);
    }

    synchronized void take(CommandResult result) {
        keep(results, result.getCommandId(), result);
        notifyAll();
    }

    /** The first of each id counts: a later one is a retry. */
    private static <V> void keep(Map<String, V> latest, String id, V value) {
        latest.putIfAbsent(id, value);
        if (latest.size() > KEPT) {
            latest.remove(latest.keySet().iterator().next());
        }
    }

    /** Newest first. */
    public synchronized List<Entry> entries() {
        List<Entry> entries = new ArrayList<>();
        commands.forEach((id, command) -> entries.add(Entry.of(command, results.get(id))));
        Collections.reverse(entries);
        return entries;
    }

    public synchronized @Nullable OperatorCommand command(String id) {
        return commands.get(id);
    }

    public synchronized @Nullable CommandResult result(String id) {
        return results.get(id);
    }

    /** The region's answer, or null if none comes in time. */
    public synchronized @Nullable CommandResult await(String id, Duration patience) throws InterruptedException {
        Monitors.await(this, () -> results.containsKey(id), patience);
        return results.get(id);
    }
}
