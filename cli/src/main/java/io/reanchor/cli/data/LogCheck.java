package io.reanchor.cli.data;

import io.reanchor.load.LogClock;
import io.reanchor.model.Chain;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.file.EventLog;
import io.reanchor.model.file.Faults;
import io.reanchor.model.file.LogLine;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.TextInput;
import io.reanchor.model.file.Times;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the lines of a log that the pipeline would refuse, and those that it would take with surprise. */
final class LogCheck {
    private static final long USUAL_GRACE_MILLIS = 10_000;
    private static final int SUGGESTIONS = 100;

    private final Faults faults;
    private final Map<String, Set<String>> chainsByCell = new LinkedHashMap<>();
    private final Map<String, String> deviceBySession = new HashMap<>();
    private final Map<String, Surprise> surprises = new LinkedHashMap<>();
    private final ArrayDeque<Long> lineNumbers = new ArrayDeque<>();
    private boolean anySession;

    /** Warnings of one kind are said once. */
    private record Surprise(long firstLine, long count) {}

    LogCheck(List<Network> networks, List<Problem> starts, Faults faults) {
        this.faults = faults;
        for (Network network : networks) {
            Set<String> chains =
                    network.chains().stream().map(Chain::name).collect(Collectors.toCollection(TreeSet::new));
            network.cells().forEach(cell -> chainsByCell.put(cell.id(), chains));
        }
        starts.forEach(
                start -> start.sessions().forEach(session -> deviceBySession.put(session.id(), session.device())));
        anySession = !deviceBySession.isEmpty();
    }

    /** Returns what the log holds, in words. */
    String run(TextInput input) {
        try (EventLog log = EventLog.open(input)) {
            LogClock clock = new LogClock(events(log));
            long events = 0;
            for (; clock.hasNext(); events++) {
                check(clock.next(), clock.lastMillis(), lineNumbers.remove());
            }
            surprises.forEach((text, surprise) -> faults.warning(
                    surprise.firstLine(),
                    text + (surprise.count() > 1 ? " (" + Wording.count(surprise.count(), "line") + " in all)" : "")));
            if (events == 0) {
                faults.error(0, "holds no event that can be used");
                return "an event log";
            }
            if (!anySession) {
                faults.warning(0, "opens no session, so it needs a start problem (replay --start)");
            }
            return "a log of " + Wording.count(events, "event") + " from " + Times.format(clock.firstMillis()) + " to "
                    + Times.format(clock.lastMillis());
        }
    }

    private Iterator<Event> events(EventLog log) {
        Iterator<Event> good = log.events(bad -> faults.error(bad.number(), bad.reason()));
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return good.hasNext();
            }

            @Override
            public Event next() {
                LogLine.Good line = (LogLine.Good) log.next();
                lineNumbers.add(line.number());
                return line.event();
            }
        };
    }

    private void check(LogClock.Tick tick, long newestMillis, long line) {
        Event event = tick.event();
        if (tick.outlier()) {
            faults.error(line, "time " + Times.format(event.timeMillis()) + " is far ahead of the lines around it");
            return;
        }
        if (event.timeMillis() < newestMillis - USUAL_GRACE_MILLIS) {
            surprise(
                    line,
                    "is over 10 s older than an earlier line, so it may miss its window. Sort the log, or raise --grace");
        }
        if (event instanceof Event.Moved moved) {
            checkCell(line, moved.cell());
        } else if (event instanceof Event.Opened opened) {
            checkOpened(line, opened);
        } else if (event instanceof Event.Closed closed
                && !closed.device().equals(deviceBySession.remove(closed.session()))) {
            surprise(line, "closes a session that its device has not opened");
        }
    }

    private void checkOpened(long line, Event.Opened opened) {
        anySession = true;
        if (deviceBySession.put(opened.session(), opened.device()) != null) {
            surprise(line, "opens a session that is open already");
        }
        Set<String> chains = opened.cell() == null ? null : checkCell(line, opened.cell());
        String chain = opened.demand().chain();
        if (chains != null && !chains.contains(chain)) {
            faults.error(
                    line,
                    "chain " + Spelling.quoted(chain) + " is not one of the network's."
                            + Spelling.suggestion(chain, chains));
        }
    }

    /** Returns the chains of the cell's network, if it is known. */
    private @Nullable Set<String> checkCell(long line, String cell) {
        Set<String> chains = chainsByCell.get(cell);
        if (chains == null && !chainsByCell.isEmpty()) {
            faults.error(
                    line,
                    "cell " + Spelling.quoted(cell) + " is in no network."
                            + (faults.errorCount() < SUGGESTIONS
                                    ? Spelling.suggestion(cell, chainsByCell.keySet())
                                    : ""));
        }
        return chains;
    }

    private void surprise(long line, String text) {
        surprises.merge(
                text, new Surprise(line, 1), (first, next) -> new Surprise(first.firstLine(), first.count() + 1));
    }
}
