package io.reanchor.stream.device;

import io.reanchor.model.Demand;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.IdTable;
import io.reanchor.stream.order.Timeline;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is known of one device: where it is, which sessions it holds, and which it closed last. */
final class Device implements IdTable.Row {
    private static final int REMEMBERED_CLOSINGS = 16;

    record Held(
            String session,
            Demand demand,
            long openedMillis,
            @Nullable String upfAddress) {}

    private record Closing(String session, long timeMillis) {}

    final String id;

    @Nullable
    Attachment attachment;

    long locatedMillis = Timeline.NO_TIME;
    long seenMillis = Timeline.NO_TIME;

    /** The stamp of its last change that a region must not reorder. Not stored: one stamp is released in one go. */
    long orderedMillis = Timeline.NO_TIME;

    /** Whether {@link SessionExpiry} will look at it again. */
    boolean watched;

    /** Most devices hold one session, and need no map. */
    private @Nullable Held first;

    private @Nullable Map<String, Held> others;
    private List<Closing> closings = List.of();

    Device(String id) {
        this.id = id;
    }

    @Override
    public String id() {
        return id;
    }

    @Override
    public int touch() {
        return first == null ? 0 : first.session().length();
    }

    /** In order of opening. */
    List<Held> sessions() {
        if (first == null) {
            return List.of();
        }
        return others == null
                ? List.of(first)
                : Stream.concat(Stream.of(first), others.values().stream()).toList();
    }

    @Nullable
    Held session(String session) {
        if (first != null && first.session().equals(session)) {
            return first;
        }
        return others == null ? null : others.get(session);
    }

    void hold(String session, Demand demand, long openedMillis, @Nullable String upfAddress) {
        Held held = new Held(session.equals(id) ? id : session, demand, openedMillis, upfAddress);
        if (first == null || first.session().equals(session)) {
            first = held;
            return;
        }
        if (others == null) {
            others = new LinkedHashMap<>();
        }
        others.put(session, held);
    }

    private void drop(String session) {
        if (first != null && first.session().equals(session)) {
            first = others == null
                    ? null
                    : others.remove(others.keySet().iterator().next());
        } else if (others != null) {
            others.remove(session);
        }
        if (others != null && others.isEmpty()) {
            others = null;
        }
    }

    /** Forgets the session, and remembers when it closed, so that a late or repeated opening does not revive it. */
    void close(String session, long timeMillis) {
        drop(session);
        List<Closing> kept =
                new ArrayList<>(closings.subList(closings.size() < REMEMBERED_CLOSINGS ? 0 : 1, closings.size()));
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

    /** Its sessions, while no region has them because it is not known where it is. */
    int unlocatedSessions() {
        return attachment != null || first == null ? 0 : 1 + (others == null ? 0 : others.size());
    }

    boolean silentSince(long timeMillis) {
        return seenMillis < timeMillis && first == null;
    }

    void write(BinaryOut out) {
        out.text(id).number(locatedMillis).number(seenMillis);
        Attachment.write(attachment, out);
        out.each(
                sessions(),
                held -> out.text(held.session())
                        .demand(held.demand())
                        .number(held.openedMillis())
                        .optionalText(held.upfAddress()));
        out.each(closings, closing -> out.text(closing.session()).number(closing.timeMillis()));
    }

    static Device read(BinaryIn in, RegionDirectory directory) {
        Device device = new Device(in.text());
        device.locatedMillis = in.number();
        device.seenMillis = in.number();
        device.attachment = directory.readAttachment(in);
        in.each(() -> device.hold(in.text(), in.demand(), in.number(), in.format() > 1 ? in.optionalText() : null));
        device.closings = in.list(() -> new Closing(in.text(), in.number()));
        return device;
    }
}
