package io.reanchor.cli.replay;

import io.reanchor.avro.DeadLetter;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import io.reanchor.model.file.EventJson;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.serde.UndecodableException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A dead letter as a person reads it.
 *
 * @param line its line in the log, if it came from one
 * @param record the line or event as text; bytes that are neither, in Base64
 */
record RefusedEvent(String source, @Nullable Long line, String reason, String record) {
    /** In the order of the log. A letter from the topology holds only the event, so the log is searched for it. */
    static List<RefusedEvent> of(List<DeadLetter> letters, Cluster cluster, Source source) {
        List<RefusedEvent> refusals = new ArrayList<>();
        Map<Event, List<String>> reasons = new LinkedHashMap<>();
        for (DeadLetter letter : letters) {
            ByteBuffer value = Objects.requireNonNullElse(letter.getValue(), ByteBuffer.allocate(0))
                    .duplicate();
            byte[] bytes = new byte[value.remaining()];
            value.get(bytes);
            if (!letter.getSource().startsWith(cluster.name(Topics.DEVICE_EVENTS))) {
                refusals.add(new RefusedEvent(
                        letter.getSource(),
                        letter.getOffset(),
                        letter.getReason(),
                        new String(bytes, StandardCharsets.UTF_8)));
                continue;
            }
            try {
                Event event = DeviceEvents.toEvent(
                        cluster.serde(Topics.DEVICE_EVENTS).deserializer().deserialize(letter.getSource(), bytes));
                reasons.computeIfAbsent(event, added -> new ArrayList<>()).add(letter.getReason());
            } catch (UndecodableException | BadInputException e) {
                refusals.add(new RefusedEvent(
                        source.name(),
                        null,
                        letter.getReason(),
                        Base64.getEncoder().encodeToString(bytes)));
            }
        }
        Map<Event, List<Long>> lines = reasons.isEmpty() ? Map.of() : source.linesOf(reasons.keySet());
        reasons.forEach((event, each) -> {
            Iterator<Long> found = lines.getOrDefault(event, List.of()).iterator();
            each.forEach(reason -> refusals.add(new RefusedEvent(
                    source.name(), found.hasNext() ? found.next() : null, reason, EventJson.format(event))));
        });
        refusals.sort(Comparator.comparing(RefusedEvent::line, Comparator.nullsLast(Comparator.naturalOrder()))
                .thenComparing(RefusedEvent::record));
        return refusals;
    }

    String describe() {
        return source + (line == null ? "" : ", line " + line) + ": " + Spelling.printable(reason);
    }
}
