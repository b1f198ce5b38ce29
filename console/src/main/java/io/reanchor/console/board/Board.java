package io.reanchor.console.board;

import io.reanchor.avro.DeadLetter;
import io.reanchor.avro.NetworkPart;
import io.reanchor.console.internal.NoticeLog;
import io.reanchor.console.kafka.Feed;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.NetworkParts;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;

/** Every region, as the output topics describe it. No view depends on how the topics' records were interleaved. */
public final class Board {
    private static final int LETTERS_KEPT = 100;

    /** A dead letter without its bytes, which may identify a subscriber. */
    public record Letter(Instant recordedAt, String source, int partition, long offset, String reason) {}

    private final Map<String, RegionRecord> regions = new ConcurrentSkipListMap<>();
    private final NoticeLog notices = new NoticeLog();
    private final NetworkParts networkParts = new NetworkParts();
    private final TreeSet<Letter> letters = new TreeSet<>(Comparator.comparing(Letter::recordedAt)
            .thenComparing(Letter::source)
            .thenComparingInt(Letter::partition)
            .thenComparingLong(Letter::offset)
            .thenComparing(Letter::reason)
            .reversed());

    /** What to read, in groups that each get a thread: a day of sessions must not hold up an approval. */
    public List<List<Feed<?>>> feeds() {
        return List.of(
                List.of(
                        new Feed<>(
                                Topics.REGION_STATUS,
                                (status, at) -> of(status.getRegion()).take(status, at)),
                        new Feed<>(Topics.NETWORKS, (part, at) -> take(part)),
                        new Feed<>(
                                Topics.QOS_WINDOWS,
                                (window, at) -> of(window.getRegion()).take(window)),
                        new Feed<>(
                                Topics.PLAN_UPDATES,
                                (update, at) -> of(update.getRegion()).take(update, at)),
                        new Feed<>(
                                Topics.COMMANDS,
                                (asked, at) -> of(asked.getRegion()).commands().take(asked)),
                        new Feed<>(
                                Topics.COMMAND_RESULTS,
                                (result, at) ->
                                        of(result.getRegion()).commands().take(result)),
                        new Feed<>(Topics.NOTICES, (notice, at) -> notices.take(notice)),
                        new Feed<>(Topics.DEAD_LETTERS, (letter, at) -> take(letter))),
                List.of(new Feed<>(
                        Topics.SESSION_LATENCY,
                        (change, at) -> of(change.getRegion()).sessions().take(change))),
                List.of(
                        new Feed<>(
                                Topics.STEPS,
                                (step, at) -> of(step.getRegion()).moves().take(step)),
                        new Feed<>(
                                Topics.MEASUREMENTS,
                                (part, at) -> of(part.getRegion()).observed().take(part))));
    }

    private RegionRecord of(String name) {
        return regions.computeIfAbsent(name, RegionRecord::new);
    }

    private void take(NetworkPart part) {
        networkParts.add(part).ifPresent(version -> of(part.getRegion()).take(version, part.getMeasured()));
    }

    private synchronized void take(DeadLetter letter) {
        letters.add(new Letter(
                letter.getRecordedAt(),
                letter.getSource(),
                letter.getPartition(),
                letter.getOffset(),
                letter.getReason()));
        if (letters.size() > LETTERS_KEPT) {
            letters.pollLast();
        }
    }

    public NoticeLog notices() {
        return notices;
    }

    /** The latest dead letters, newest first. */
    public synchronized List<Letter> deadLetters() {
        return List.copyOf(letters);
    }

    /** The regions whose network is known, by name. */
    public List<RegionRecord> regions() {
        return regions.values().stream().filter(RegionRecord::known).toList();
    }

    public Optional<RegionRecord> region(String name) {
        return Optional.ofNullable(regions.get(name)).filter(RegionRecord::known);
    }
}
