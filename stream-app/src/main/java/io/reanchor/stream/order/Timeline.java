package io.reanchor.stream.order;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds items until a watermark passes them, then gives them out in order. Items that compare equal keep the order
 * in which they were added. Each second is sorted apart, so the work for an item does not grow with the backlog.
 */
public final class Timeline<T extends Timeline.Item> {
    /** Earlier than any real time, with room to subtract from. */
    public static final long NO_TIME = Long.MIN_VALUE / 2;

    private static final long SECOND_MILLIS = 1_000;
    private static final int LOOK_AHEAD = 128;

    public interface Item {
        /** When it takes effect: its own time, or the watermark if it came behind that. */
        long applyAtMillis();
    }

    private final Comparator<T> order;
    private final Consumer<List<T>> lookAhead;
    private final TreeMap<Long, Second> seconds = new TreeMap<>();
    private @Nullable Second lastAddedTo;
    private @Nullable Second first;

    private final class Second {
        final long number;
        final List<T> items = new ArrayList<>();
        int next;
        int shown;
        long earliestMillis = Long.MAX_VALUE;
        boolean sorted = true;

        Second(long number) {
            this.number = number;
        }

        List<T> remaining() {
            return items.subList(next, items.size());
        }
    }

    /**
     * @param order must put an earlier {@link Item#applyAtMillis()} first
     * @param lookAhead shown each group of items shortly before they are given out
     */
    public Timeline(Comparator<T> order, Consumer<List<T>> lookAhead) {
        this.order = order;
        this.lookAhead = lookAhead;
    }

    public void add(T item) {
        long number = Math.floorDiv(item.applyAtMillis(), SECOND_MILLIS);
        if (lastAddedTo == null || lastAddedTo.number != number) {
            lastAddedTo = seconds.computeIfAbsent(number, Second::new);
            if (first == null || number < first.number) {
                first = lastAddedTo;
            }
        }
        List<T> items = lastAddedTo.items;
        lastAddedTo.sorted =
                lastAddedTo.sorted && (items.isEmpty() || order.compare(items.get(items.size() - 1), item) <= 0);
        items.add(item);
        lastAddedTo.earliestMillis = Math.min(lastAddedTo.earliestMillis, item.applyAtMillis());
    }

    /** The first item, if it takes effect before the limit. */
    public @Nullable T peekBefore(long limitMillis) {
        if (first == null || first.earliestMillis >= limitMillis) {
            return null;
        }
        if (!first.sorted) {
            first.remaining().sort(order);
            first.sorted = true;
        }
        if (first.next == first.shown) {
            first.shown = Math.min(first.items.size(), first.next + LOOK_AHEAD);
            lookAhead.accept(first.items.subList(first.next, first.shown));
        }
        T item = first.items.get(first.next);
        return item.applyAtMillis() < limitMillis ? item : null;
    }

    /** Removes and returns the first item, if it takes effect before the limit. */
    public @Nullable T pollBefore(long limitMillis) {
        T item = peekBefore(limitMillis);
        if (item != null) {
            removePeeked();
        }
        return item;
    }

    /** Removes the item that {@link #peekBefore} has just returned. */
    public void removePeeked() {
        Second second = requireNonNull(first);
        if (++second.next == second.items.size()) {
            seconds.pollFirstEntry();
            first = seconds.isEmpty() ? null : seconds.firstEntry().getValue();
            lastAddedTo = null;
        }
    }

    /** What is held. Adding these to an empty timeline gives one that behaves the same. */
    public List<T> items() {
        List<T> all = new ArrayList<>();
        seconds.values().forEach(second -> all.addAll(second.remaining()));
        return all;
    }
}
