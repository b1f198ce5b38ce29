package io.reanchor.load;

import static java.util.Objects.requireNonNull;

import io.reanchor.load.scenario.Scenario;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Cell;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.file.EventLog;
import io.reanchor.model.file.LogLine;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.TextInput;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What there is to play: networks, what runs at the start, and events from a log or a scenario. */
public final class Feed {
    private final String name;
    private final List<Network> networks;
    private final @Nullable Problem start;
    private final Source source;
    private boolean readBefore;

    /**
     * The extent of a feed.
     *
     * @param firstMillis the time of the earliest event that counts, as {@link LogClock} sees it
     * @param lastMillis that of the newest
     * @param events all valid events, the wrongly dated too
     */
    public record Span(long firstMillis, long lastMillis, long events, long badLines) {}

    private interface Source {
        void read(boolean quietly, Consumer<LogLine.Bad> badLines, Consumer<Iterator<Event>> reader);
    }

    private Feed(String name, List<Network> networks, @Nullable Problem start, Source source) {
        this.name = name;
        this.networks = List.copyOf(networks);
        this.start = start;
        this.source = source;
    }

    public static Feed of(Scenario scenario) {
        return new Feed(
                scenario.kind().toString(),
                scenario.networks(),
                null,
                (quietly, badLines, reader) -> reader.accept(scenario.events()));
    }

    /**
     * The scenario, and after its regions a twin of each, in which the same people do the same. The twin of
     * {@code commuter-city} is {@code commuter-city-twin}.
     */
    public static Feed withTwins(Scenario scenario) {
        return new Feed(
                scenario.kind().toString(),
                Twins.networks(scenario.networks()),
                null,
                (quietly, badLines, reader) -> reader.accept(Twins.events(scenario.events())));
    }

    /** A log on networks where nothing runs yet. */
    public static Feed of(Path log, List<Network> networks) {
        requireDistinct(networks);
        return new Feed(log.toString(), networks, null, source(log));
    }

    /** A log that carries on from a problem's placement. */
    public static Feed of(Path log, Problem start) {
        return new Feed(log.toString(), List.of(start.network()), start, source(log));
    }

    /** The log's path or the scenario's name. */
    public String name() {
        return name;
    }

    public List<Network> networks() {
        return networks;
    }

    public @Nullable Problem start() {
        return start;
    }

    /**
     * Gives the reader a clock over the events, from their beginning. The reading runs a little ahead of the clock.
     *
     * @throws BadInputException if there is no valid event
     */
    public void play(Consumer<LogLine.Bad> badLines, Consumer<LogClock> reader) {
        List<LogLine.Bad> firstBad = new ArrayList<>();
        Consumer<LogLine.Bad> noting = bad -> {
            if (firstBad.isEmpty()) {
                firstBad.add(bad);
            }
        };
        boolean quietly = readBefore;
        readBefore = true;
        source.read(quietly, noting.andThen(badLines), events -> {
            if (!events.hasNext()) {
                throw new BadInputException(name + ": holds no event"
                        + firstBad.stream()
                                .map(bad -> " that can be used. Line " + bad.number() + ": " + bad.reason())
                                .collect(Collectors.joining()));
            }
            reader.accept(new LogClock(events));
        });
    }

    /** Reads the whole feed once. */
    public Span span() {
        AtomicLong badLines = new AtomicLong();
        AtomicReference<Span> span = new AtomicReference<>();
        play(bad -> badLines.incrementAndGet(), clock -> {
            long events = 0;
            for (; clock.hasNext(); events++) {
                clock.next();
            }
            span.set(new Span(clock.firstMillis(), clock.lastMillis(), events, badLines.get()));
        });
        return requireNonNull(span.get());
    }

    private static Source source(Path log) {
        TextInput input = TextInput.of(log);
        return (quietly, badLines, reader) -> {
            if (quietly && !Files.isRegularFile(log)) {
                throw new BadInputException(
                        log + ": is a pipe or a device. The log is read twice, so save it to a file.");
            }
            try (EventLog lines = EventLog.open(quietly ? input.quiet() : input)) {
                reader.accept(lines.events(badLines));
            }
        };
    }

    /** An event names only its cell, so the cell must say which region it is in. */
    private static void requireDistinct(List<Network> networks) {
        Set<String> names = new HashSet<>();
        Map<String, String> regionOfCell = new HashMap<>();
        for (Network network : networks) {
            if (!names.add(network.name())) {
                throw new BadInputException("Two networks are named " + Spelling.quoted(network.name())
                        + ". Each region needs a name of its own.");
            }
            for (Cell cell : network.cells()) {
                String other = regionOfCell.putIfAbsent(cell.id(), network.name());
                if (other != null) {
                    throw new BadInputException("The cell " + Spelling.quoted(cell.id()) + " is in both "
                            + Spelling.quoted(other) + " and " + Spelling.quoted(network.name())
                            + ". A cell belongs to one region.");
                }
            }
        }
    }
}
