package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.SessionState;
import io.reanchor.model.Instance;
import io.reanchor.model.internal.IpAddress;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Timeline;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which UPF the core says serves each session, and which instance each address belongs to. A session that is planned
 * elsewhere is <em>unsettled</em>: its orchestrator may still be moving it.
 */
final class Observations {
    private static final int MOST_DOUBLINGS = 5;
    private static final int MANY_ADDRESSES = 1_000;
    private static final long MINUTE_MILLIS = 60_000;

    /** A pause after {@code undone} moves in a row that were not followed. */
    private record Hold(int undone, long untilMillis) {}

    /** With {@code byStep}, the region moved the session, and not the core. */
    private record Unsettled(long dueMillis, List<String> planned, boolean byStep) {}

    /** A session whose settling time is over, and the instance that really serves it. */
    record Settled(LiveSession session, Instance instance, boolean undoesStep) {}

    private final RegionClock clock;
    private final long settlingMillis;
    private final Map<String, Instance> instanceAt = new TreeMap<>();
    private final Map<String, String> addressOf = new LinkedHashMap<>();
    private final Map<String, Hold> holds = new LinkedHashMap<>();
    private final SortedMap<String, Integer> sessionsAt = new TreeMap<>();

    /** The longest unsettled first. */
    private final Map<String, Unsettled> unsettled = new LinkedHashMap<>();

    Observations(RegionClock clock, long settlingMillis) {
        this.clock = clock;
        this.settlingMillis = settlingMillis;
    }

    /** An instance may have several addresses, but only on one site. */
    void name(String address, Instance instance) {
        instanceAt.values().removeIf(old -> old.id().equals(instance.id()) && !old.equals(instance));
        instanceAt.put(canonical(address), instance);
    }

    /** Once there are many addresses, it forgets those with no session whose instances are gone. */
    void forgetUnused(Predicate<Instance> gone) {
        if (instanceAt.size() > MANY_ADDRESSES) {
            instanceAt
                    .entrySet()
                    .removeIf(entry -> !sessionsAt.containsKey(entry.getKey()) && gone.test(entry.getValue()));
        }
    }

    /** For an instance that turns out never to have run. */
    void forget(Instance instance) {
        instanceAt.values().removeIf(instance::equals);
    }

    @Nullable
    Instance instanceAt(String address) {
        return instanceAt.get(canonical(address));
    }

    /** Text that is no address is kept as it is, so that it shows as belonging to no instance. */
    private static String canonical(String address) {
        return Objects.requireNonNullElse(IpAddress.canonical(address), address);
    }

    /** Takes the core's word. Tell {@link #sessionChanged} afterwards. */
    void observe(String session, String address) {
        String now = canonical(address);
        count(addressOf.put(session, now), -1);
        count(now, 1);
    }

    private void count(@Nullable String address, int sign) {
        if (address != null) {
            sessionsAt.merge(address, sign, (a, b) -> a + b == 0 ? null : a + b);
        }
    }

    @Nullable
    String addressOf(LiveSession session) {
        return addressOf.isEmpty() ? null : addressOf.get(session.id);
    }

    /** Compares the session's place with the core's word. Each step that moves it starts its settling time anew. */
    void sessionChanged(LiveSession session, boolean byStep) {
        if (session.state == SessionState.closed && !(addressOf.isEmpty() && holds.isEmpty())) {
            count(addressOf.remove(session.id), -1);
            holds.remove(session.id);
            unsettled.remove(session.id);
        }
        String address = addressOf(session);
        if (address == null) {
            return;
        }
        Instance real = instanceAt.get(address);
        Unsettled old = unsettled.get(session.id);
        if (real == null || session.servedBy(real)) {
            if (unsettled.remove(session.id) != null) {
                holds.remove(session.id);
            }
        } else if (old == null || !old.planned().equals(session.instanceIds())) {
            unsettled.remove(session.id);
            unsettled.put(
                    session.id, new Unsettled(clock.eventMillis() + settlingMillis, session.instanceIds(), byStep));
        }
    }

    long dueMillis() {
        return unsettled.isEmpty()
                ? Long.MAX_VALUE
                : unsettled.values().iterator().next().dueMillis();
    }

    /** Takes out the sessions that are due. */
    List<Settled> takeSettled(Function<String, @Nullable LiveSession> sessions) {
        List<Settled> settled = new ArrayList<>();
        while (dueMillis() <= clock.eventMillis()) {
            String id = unsettled.keySet().iterator().next();
            boolean byStep = requireNonNull(unsettled.remove(id)).byStep();
            Instance real = instanceAt.get(requireNonNull(addressOf.get(id)));
            if (real != null) {
                settled.add(new Settled(requireNonNull(sessions.apply(id)), real, byStep));
            }
        }
        return settled;
    }

    /** Its last move was not carried out, so it is not re-anchored for 2, 4 and then up to 32 minutes. */
    void hold(LiveSession session) {
        Hold last = holds.get(session.id);
        int undone = Math.min(MOST_DOUBLINGS, last == null ? 1 : last.undone() + 1);
        holds.put(session.id, new Hold(undone, clock.eventMillis() + (MINUTE_MILLIS << undone)));
    }

    long heldUntilMillis(LiveSession session) {
        Hold hold = holds.get(session.id);
        return hold == null ? Timeline.NO_TIME : hold.untilMillis();
    }

    int unsettledSessions() {
        return unsettled.size();
    }

    /** The addresses that were observed, and then the others that were reported. */
    Stream<String> addresses() {
        return Stream.concat(sessionsAt.keySet().stream(), instanceAt.keySet().stream())
                .distinct();
    }

    int sessionsAt(String address) {
        return sessionsAt.getOrDefault(address, 0);
    }

    void write(BinaryOut out) {
        out.texts(instanceAt.keySet()).instances(List.copyOf(instanceAt.values()));
        out.each(addressOf.entrySet(), entry -> out.text(entry.getKey()).text(entry.getValue()));
        out.each(
                holds.entrySet(),
                hold -> out.text(hold.getKey())
                        .number(hold.getValue().undone())
                        .number(hold.getValue().untilMillis()));
        out.each(unsettled.entrySet(), entry -> {
            Unsettled since = entry.getValue();
            out.text(entry.getKey())
                    .number(since.dueMillis())
                    .texts(since.planned())
                    .flag(since.byStep());
        });
    }

    void read(BinaryIn in) {
        Iterator<String> addresses = in.texts().iterator();
        in.instances().forEach(instance -> instanceAt.put(addresses.next(), instance));
        in.each(() -> observe(in.text(), in.text()));
        in.each(() -> holds.put(in.text(), new Hold(in.integer(), in.number())));
        in.each(() -> unsettled.put(in.text(), new Unsettled(in.number(), in.texts(), in.flag())));
    }
}
