package io.reanchor.load.scenario;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.model.file.Limits;
import io.reanchor.model.file.Spelling;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A crowd in a city. The same scenario always gives the same networks and events.
 *
 * @param sessions how many are open at the start, over all regions
 * @param regions copies of the city, side by side, each a network of its own; devices cross between them
 * @param sessionLength the mean life of a session, after which its device rests and opens another; null to keep
 *     every session open to the end
 */
public record Scenario(
        Kind kind,
        long seed,
        int sessions,
        Duration duration,
        int regions,
        @Nullable Duration sessionLength) {
    /** When every scenario starts. */
    public static final Instant START = Instant.parse("2026-01-05T08:00:00Z");

    private static final int MOST_REGIONS = 64;
    private static final Duration LONGEST = Duration.ofDays(365);

    public enum Kind {
        /** The paper's experiment: devices roam a 5 km city at random. */
        PAPER(Duration.ofHours(10)),
        /** A 12 km city whose crowd goes from the suburbs to the centre and back. */
        COMMUTE(Duration.ofHours(10)),
        /** An 8 km city whose crowd gathers at a stadium and leaves all at once. */
        STADIUM(Duration.ofHours(5));

        private final Duration duration;

        Kind(Duration duration) {
            this.duration = duration;
        }

        public Duration defaultDuration() {
            return duration;
        }

        public static Kind named(String name) {
            List<String> names = Stream.of(values()).map(Kind::toString).toList();
            int known = names.indexOf(name.strip().toLowerCase(Locale.ROOT));
            if (known < 0) {
                throw new BadInputException(Spelling.quoted(name) + " is not a scenario. Choose from "
                        + String.join(", ", names) + "." + Spelling.suggestion(name, names));
            }
            return values()[known];
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Scenario {
        if (sessions < 1 || sessions > Limits.SESSIONS) {
            throw new BadInputException("--sessions must be from 1 to " + Limits.SESSIONS);
        }
        if (regions < 1 || regions > MOST_REGIONS) {
            throw new BadInputException("--regions must be from 1 to " + MOST_REGIONS);
        }
        if (duration.toSeconds() < 1 || duration.compareTo(LONGEST) > 0) {
            throw new BadInputException("--duration must be from 1s to " + LONGEST.toDays() + "d");
        }
        if (sessionLength != null && sessionLength.toSeconds() < 1) {
            throw new BadInputException("--session-length must be at least 1s");
        }
    }

    /** One region whose sessions stay open. */
    public Scenario(Kind kind, long seed, int sessions, Duration duration) {
        this(kind, seed, sessions, duration, 1, null);
    }

    public Scenario withSeed(long newSeed) {
        return new Scenario(kind, newSeed, sessions, duration, regions, sessionLength);
    }

    /** One for each region. They do not depend on the seed. */
    public List<Network> networks() {
        return regionGrid().networks();
    }

    /** A new stream of the events, in time order from {@link #START}. Each is made when it is asked for. */
    public Iterator<Event> events() {
        return new DeviceEvents(this, regionGrid());
    }

    private RegionGrid regionGrid() {
        City city = switch (kind) {
            case PAPER -> new PaperCity();
            case COMMUTE -> new CommuterCity();
            case STADIUM -> new StadiumCity();
        };
        return new RegionGrid(city, regions, (sessions + regions - 1) / regions);
    }
}
