package io.reanchor.model.file;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Streams a log of one JSON event a line. Blank lines are skipped; a bad line is reported and reading goes on. */
public final class EventLog implements Iterator<LogLine>, AutoCloseable {
    private final TextInput input;
    private final Lines lines;
    private final Set<String> warned = new HashSet<>();
    private @Nullable LogLine ahead;
    private boolean started;
    private boolean inList;

    private EventLog(TextInput input) {
        this.input = input;
        lines = new Lines(input);
    }

    public static EventLog open(Path path) {
        return open(TextInput.of(path));
    }

    public static EventLog open(TextInput input) {
        return new EventLog(input);
    }

    /** Returns the number of events written. */
    public static long write(Iterator<? extends Event> events, Path path) {
        long[] count = {0};
        OutputFile.write(path, out -> {
            for (; events.hasNext(); count[0]++) {
                out.write(EventJson.format(events.next()));
                out.write('\n');
            }
        });
        return count[0];
    }

    /** The events of the lines still to come. Each bad line goes to the consumer as the reading passes it. */
    public Iterator<Event> events(Consumer<LogLine.Bad> badLines) {
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                while (EventLog.this.hasNext() && ahead instanceof LogLine.Bad bad) {
                    ahead = null;
                    badLines.accept(bad);
                }
                return ahead != null;
            }

            @Override
            public Event next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return ((LogLine.Good) EventLog.this.next()).event();
            }
        };
    }

    @Override
    public boolean hasNext() {
        while (ahead == null) {
            String text = lines.next();
            if (text == null) {
                return false;
            }
            ahead = lines.cut() ? new LogLine.Bad(lines.number(), text, Lines.tooLong()) : read(text);
        }
        return true;
    }

    @Override
    public LogLine next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        LogLine line = requireNonNull(ahead);
        ahead = null;
        return line;
    }

    private @Nullable LogLine read(String text) {
        // Logs joined end to end have a byte-order mark at each joint.
        String json = (text.startsWith("\uFEFF") ? text.substring(1) : text).strip();
        if (json.isEmpty() || (inList && json.equals("]"))) {
            return null;
        }
        if (!started) {
            if (json.equals("[") && !inList) {
                inList = true;
                return null;
            }
            if (json.equals("{") || json.startsWith("[{")) {
                throw new BadInputException(lines.place() + ": an event log has one JSON object on each line, and this"
                        + " is one JSON document. If it is a list of events, convert it with: jq -c '.[]'");
            }
            started = true;
        }
        Faults faults = new Faults("");
        try {
            Event event = EventJson.parse(
                    inList && json.endsWith(",") ? json.substring(0, json.length() - 1) : json,
                    faults,
                    () -> warnOnce(
                            "time has no zone, so it was read as UTC. End it with Z or an offset to say which."));
            if (faults.warningCount() > 0) {
                faults.warnings().forEach(this::warnOnce);
            }
            return new LogLine.Good(lines.number(), event);
        } catch (BadInputException bad) {
            return new LogLine.Bad(lines.number(), text, String.valueOf(bad.getMessage()));
        }
    }

    private void warnOnce(String warning) {
        if (warned.size() < 20 && warned.add(warning)) {
            input.warnings().accept(lines.place() + ": " + warning);
        }
    }

    @Override
    public void close() {
        lines.close();
    }
}
