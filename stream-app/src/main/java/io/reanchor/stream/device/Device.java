package io.reanchor.stream.device;

import io.reanchor.model.Demand;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Timeline;
import it.unimi.dsi.fastutil.objects.Object2ObjectArrayMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What is known of one device: where it is, which sessions it holds, and which it closed last. */
final class Device {
    /** A phone holds at most 15 sessions, and that many are quicker to scan than to hash. */
    private static final int FEW = 16;

    record Held(String session, Demand demand, long openedMillis) {}

    private record Closing(String session, long timeMillis) {}

    final String id;

    @Nullable
    Attachment attachment;

    long locatedMillis = Timeline.NO_TIME;
    long seenMillis = Timeline.NO_TIME;
    private Map<String, Held> sessions = new Object2ObjectArrayMap<>(1);
    private List<Closing> closings = List.of();

    Device(String id) {
        this.id = id;
    }

    Collection<Held> sessions() {
        return sessions.values();
    }

    @Nullable
    Held session(String session) {
        return sessions.get(session);
    }

    void hold(String session, Demand demand, long openedMillis) {
        if (sessions.size() == FEW) {
            sessions = new LinkedHashMap<>(sessions);
        }
        String shared = session.equals(id) ? id : session;
        sessions.put(shared, new Held(shared, demand, openedMillis));
    }

    /** Forgets the session, and remembers when it closed, so that a late or repeated opening does not revive it. */
    void close(String session, long timeMillis) {
        sessions.remove(session);
        List<Closing> kept = new ArrayList<>(closings.subList(closings.size() < FEW ? 0 : 1, closings.size()));
        kept.add(new Closing(session, timeMillis));
        closings = List.copyOf(kept);
    }

    boolean closedAfter(String session, long timeMillis) {
        for (Closing closing : closings) {
            if (closing.timeMillis() > timeMillis && closing.session().equals(session)) {
                return true;
            }
        }
        return false;
    }

    boolean silentSince(long timeMillis) {
        return seenMillis < timeMillis && sessions.isEmpty();
    }

    void write(BinaryOut out) {
        out.text(id).number(locatedMillis).number(seenMillis);
        Attachment.write(attachment, out);
        out.each(
                sessions(),
                held -> out.text(held.session()).demand(held.demand()).number(held.openedMillis()));
        out.each(closings, closing -> out.text(closing.session()).number(closing.timeMillis()));
    }

    static Device read(BinaryIn in, Directory directory) {
        Device device = new Device(in.text());
        device.locatedMillis = in.number();
        device.seenMillis = in.number();
        device.attachment = directory.readAttachment(in);
        in.each(() -> device.hold(in.text(), in.demand(), in.number()));
        device.closings = in.list(() -> new Closing(in.text(), in.number()));
        return device;
    }
}
