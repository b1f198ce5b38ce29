package io.reanchor.model.file;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;

/** Counts the values of a YAML document as if its aliases were expanded, without expanding them. */
final class YamlSize {
    /** Aliases of any further anchors count as one value here, and in full when the document is loaded. */
    private static final int MOST_ANCHORS = 100_000;

    /** A list or mapping whose end has not come yet. */
    private static final class Open {
        final CollectionStartEvent start;
        final long valuesBefore;
        final String key;
        final int mostItems;
        int children;
        String lastKey = "";

        Open(CollectionStartEvent start, long valuesBefore, String key, int depth) {
            this.start = start;
            this.valuesBefore = valuesBefore;
            this.key = key;
            mostItems = start instanceof MappingStartEvent ? Integer.MAX_VALUE : Limits.itemsOf(key, depth);
        }

        boolean expectsKey() {
            return start instanceof MappingStartEvent && children % 2 == 0;
        }
    }

    private final Faults faults;
    private final Deque<Open> open = new ArrayDeque<>();
    private final Map<String, Long> valuesByAnchor = new HashMap<>();
    private long values;

    private YamlSize(Faults faults) {
        this.faults = faults;
    }

    /** Throws as soon as the count passes a limit. */
    static long of(Iterable<Event> events, Faults faults) {
        YamlSize size = new YamlSize(faults);
        for (Event event : events) {
            if (event instanceof NodeEvent node) {
                size.count(node);
            } else if (event instanceof CollectionEndEvent) {
                size.end(size.open.pop());
            }
        }
        return size.values;
    }

    static void check(long values, int depth, int line, Faults faults) {
        if (values > Limits.VALUES || depth > Limits.NESTING) {
            throw faults.fatal(
                    line, "expands past the limit of " + Limits.VALUES + " values or " + Limits.NESTING + " levels");
        }
    }

    private void count(NodeEvent node) {
        int line = node.getStartMark().getLine() + 1;
        Open parent = open.peek();
        boolean isKey = parent != null && parent.expectsKey();
        if (parent != null && ++parent.children > parent.mostItems) {
            throw faults.fatal(line, Limits.tooManyItems(parent.key, parent.mostItems));
        }
        if (node instanceof CollectionStartEvent start) {
            open.push(new Open(start, values++, parent == null ? "" : parent.lastKey, open.size()));
        } else if (node instanceof AliasEvent) {
            values += valuesByAnchor.getOrDefault(node.getAnchor(), 1L);
        } else if (parent != null && isKey) {
            parent.lastKey = ((ScalarEvent) node).getValue();
        } else {
            values++;
        }
        check(values, open.size(), line, faults);
    }

    private void end(Open collection) {
        if (collection.start.getAnchor() != null && valuesByAnchor.size() < MOST_ANCHORS) {
            valuesByAnchor.put(collection.start.getAnchor(), values - collection.valuesBefore);
        }
    }
}
