package io.reanchor.connect;

import io.reanchor.avro.OperatorCommand;
import io.reanchor.model.Event;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The way to the topics. Records are gathered, and then sent all or not at all. */
interface Outbox {
    /** For a check. */
    Outbox NOWHERE = new Outbox() {};

    /** A null value deletes the key from a compacted topic. */
    default <V> void add(Topic<V> topic, String key, @Nullable V value) {}

    /** Returns once Kafka has all that was added. */
    default void commit() {}

    /** Passes on each key of a compacted topic with its values in order, a null for a deletion. */
    default <V> void readBack(Topic<V> topic, BiConsumer<String, @Nullable V> reader) {}

    default void add(Event event) {
        add(Topics.DEVICE_EVENTS, event.device(), DeviceEvents.of(event));
    }

    /** Sends the items in as many commands as their size needs. */
    default <T> void command(
            OperatorCommand.Builder command, List<T> items, BiConsumer<OperatorCommand.Builder, List<T>> field) {
        for (List<T> part : parts(items)) {
            field.accept(command, part);
            add(
                    Topics.COMMANDS,
                    command.getRegion(),
                    command.setId(UUID.randomUUID().toString()).build());
        }
    }

    /** Cuts a list into parts that a region takes as one command. */
    static <T> List<List<T>> parts(List<T> items) {
        int mostChars = 80_000;
        List<List<T>> parts = new ArrayList<>();
        int chars = mostChars;
        for (T item : items) {
            int size = item.toString().length() + 2;
            if (chars + size > mostChars) {
                parts.add(new ArrayList<>());
                chars = 0;
            }
            parts.get(parts.size() - 1).add(item);
            chars += size;
        }
        return parts;
    }
}
