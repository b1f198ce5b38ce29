package io.reanchor.cli.replay;

import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.cli.Shutdown;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.file.PlanFile;
import io.reanchor.model.file.ProblemFile;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.Request;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Writes each plan that took effect, with its problem. They wait in a hidden folder until the run ends: only then is
 * their order over all regions known, and a run that fails leaves an earlier one's files as they were.
 */
final class PlanFolder implements AutoCloseable {
    private static final String PROBLEM = ".problem.json";
    private static final String PLAN = ".plan.json";

    private record Key(String region, long requestId) {}

    private record Staged(Instant effectiveAt, Key key, int number) {}

    private static final class Pieces {
        @Nullable
        Problem problem;

        @Nullable
        Plan plan;

        @Nullable
        Instant effectiveAt;
    }

    private final Path folder;
    private final Path staging;
    private final Shutdown.Guard guard;
    private final Map<Key, Pieces> open = new HashMap<>();
    private final Set<Key> dropped = new HashSet<>();
    private final List<Staged> staged = new ArrayList<>();
    private final Set<String> rejectedSessions = new HashSet<>();

    PlanFolder(Path out) {
        folder = out.resolve("plans");
        try {
            Files.createDirectories(out);
            Files.createDirectories(folder);
            staging = Files.createTempDirectory(out, ".plans-");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        guard = Shutdown.guard(() -> Utils.delete(staging.toFile()));
    }

    void add(Request request) {
        change(new Key(request.region(), request.requestId()), pieces -> pieces.problem = request.problem());
    }

    void add(Answer answer) {
        change(new Key(answer.region(), answer.requestId()), pieces -> pieces.plan = answer.plan());
    }

    void add(PlanUpdate update) {
        Key key = new Key(update.getRegion(), update.getRequestId());
        if (update.getState() == PlanState.applied) {
            change(key, pieces -> pieces.effectiveAt = update.getTime());
        } else if (update.getState() != PlanState.requested && update.getState() != PlanState.waiting) {
            dropped.add(key);
            open.remove(key);
        }
    }

    private void change(Key key, Consumer<Pieces> change) {
        if (dropped.contains(key)) {
            return;
        }
        Pieces pieces = open.computeIfAbsent(key, added -> new Pieces());
        change.accept(pieces);
        if (pieces.problem != null && pieces.plan != null && pieces.effectiveAt != null) {
            open.remove(key);
            ProblemFile.write(pieces.problem, staging.resolve(staged.size() + PROBLEM));
            PlanFile.write(pieces.plan, pieces.effectiveAt, staging.resolve(staged.size() + PLAN));
            pieces.plan.placement().rejected().forEach(rejection -> rejectedSessions.add(rejection.id()));
            staged.add(new Staged(pieces.effectiveAt, key, staged.size()));
        }
    }

    /** Whether every plan known to have taken effect is written. */
    boolean whole() {
        return open.values().stream().allMatch(pieces -> pieces.effectiveAt == null);
    }

    /** How many sessions were rejected by any plan. */
    int sessionsRejected() {
        return rejectedSessions.size();
    }

    /** Numbers the plans in order of effect, in place of an earlier run's. */
    void publish() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            for (Path old : files.filter(
                            file -> file.getFileName().toString().matches("\\d{4,}\\.(plan|problem)\\.json"))
                    .toList()) {
                Files.delete(old);
            }
        }
        staged.sort(Comparator.comparing(Staged::effectiveAt)
                .thenComparing(each -> each.key().region())
                .thenComparingLong(each -> each.key().requestId()));
        for (int i = 0; i < staged.size(); i++) {
            for (String suffix : List.of(PROBLEM, PLAN)) {
                Files.move(
                        staging.resolve(staged.get(i).number() + suffix),
                        folder.resolve(String.format(Locale.ROOT, "%04d%s", i + 1, suffix)));
            }
        }
    }

    @Override
    public void close() {
        guard.close();
    }

    /** Where other files of the run may wait too. It goes when this is closed. */
    Path staging() {
        return staging;
    }
}
