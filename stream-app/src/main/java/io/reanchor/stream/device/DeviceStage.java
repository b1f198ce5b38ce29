package io.reanchor.stream.device;

import io.reanchor.model.Event;
import io.reanchor.model.file.Times;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.order.IdTable;
import io.reanchor.stream.order.Timeline;
import java.time.Instant;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The devices of one partition. It holds each event until the clock has passed it by the grace, then applies the
 * events in order. What it sends depends only on the order of {@link #accept}, {@link #advanceClock} and
 * {@link #network} calls, never on when {@link #release} is called.
 */
public final class DeviceStage {
    /** An event dated further ahead of the clock than this is refused. */
    public static final long MAX_AHEAD_MILLIS = 300_000;

    private record Pending(
            long applyAtMillis, Event event, @Nullable Attachment attachment) implements Timeline.Item {
        static int compare(Pending a, Pending b) {
            int order = Long.compare(a.applyAtMillis, b.applyAtMillis);
            return order != 0 ? order : Long.compare(a.event.timeMillis(), b.event.timeMillis());
        }
    }

    private final DeviceSettings settings;
    private final DeviceOutput output;
    private final RegionDirectory directory = new RegionDirectory();
    private final IdTable<Device> devices = new IdTable<>();
    private final Timeline<Pending> pending = new Timeline<>(
            Pending::compare,
            next -> devices.prefetch(next, each -> each.event().device()));
    private final SessionExpiry expiry;
    private final ObjLongConsumer<Device> closeAll = this::expire;
    private int unlocatedSessions;
    private long clockMillis = Timeline.NO_TIME;
    private long watermarkMillis = Timeline.NO_TIME;
    private long newestMillis = Timeline.NO_TIME;
    private long sweptMillis = Timeline.NO_TIME;

    public DeviceStage(DeviceSettings settings, DeviceOutput output) {
        this.settings = settings;
        this.output = output;
        expiry = new SessionExpiry(settings.sessionExpiryMillis());
    }

    /**
     * Why an event that is valid by itself cannot be taken, or null if it can.
     *
     * @param nowMillis the latest time known to have come
     */
    public @Nullable String fault(Event event, long nowMillis) {
        if (nowMillis != Timeline.NO_TIME && event.timeMillis() > nowMillis + MAX_AHEAD_MILLIS) {
            return "it is dated " + Times.format(event.timeMillis()) + ", far ahead of the clock at "
                    + Times.format(nowMillis);
        }
        return directory.fault(
                cellOf(event),
                event instanceof Event.Opened opened ? opened.demand().chain() : null);
    }

    /** Takes an event that has no {@link #fault}. One behind the watermark takes effect at the watermark. */
    public void accept(Event event) {
        String cell = cellOf(event);
        pending.add(new Pending(
                Math.max(event.timeMillis(), watermarkMillis), event, cell == null ? null : directory.find(cell)));
        newestMillis = Math.max(newestMillis, event.timeMillis());
    }

    public void advanceClock(long timeMillis) {
        clockMillis = Math.max(clockMillis, timeMillis);
        watermarkMillis = Math.max(watermarkMillis, clockMillis - settings.graceMillis());
    }

    /**
     * Knows the network's cells from now on.
     *
     * @param tellRegion true on exactly one partition, since all of them see each network
     */
    public void network(NetworkVersion version, boolean tellRegion) {
        Instant effective = version.effectiveAt();
        long applyAt = effective == null ? watermarkMillis : Math.max(watermarkMillis, effective.toEpochMilli());
        directory.put(version.network(), applyAt > watermarkMillis);
        if (tellRegion) {
            output.change(version.network().name(), new Change.OfNetwork(applyAt, version));
        }
    }

    /** Sends every change that takes effect before the watermark, and returns the watermark. */
    public long release() {
        for (Pending next; (next = pending.pollBefore(watermarkMillis)) != null; ) {
            expiry.expireBefore(next.applyAtMillis(), closeAll);
            Device device = devices.get(next.event().device());
            if (device == null || device.silentSince(next.applyAtMillis() - settings.retentionMillis())) {
                device = new Device(next.event().device());
                devices.removeId(device.id);
                devices.add(device);
            }
            device.seenMillis = next.applyAtMillis();
            unlocatedSessions -= device.unlocatedSessions();
            new Handovers(device, next.event(), next.applyAtMillis(), output).apply(next.attachment());
            unlocatedSessions += device.unlocatedSessions();
            expiry.watch(device);
        }
        expiry.expireBefore(watermarkMillis, closeAll);
        if (watermarkMillis - sweptMillis > settings.retentionMillis() / 4) {
            sweptMillis = watermarkMillis;
            devices.removeIf(device -> device.silentSince(watermarkMillis - settings.retentionMillis()));
        }
        return watermarkMillis;
    }

    private void expire(Device device, long timeMillis) {
        unlocatedSessions -= device.unlocatedSessions();
        for (Device.Held held : device.sessions()) {
            Handovers.expire(device, held.session(), timeMillis, output);
        }
    }

    /** The open sessions that are in no region, because their devices have not said where they are. */
    public int unlocatedSessions() {
        return unlocatedSessions;
    }

    /** The devices that it knows or holds an event of. One may come more than once. */
    public Stream<String> deviceIds() {
        return Stream.concat(
                devices.stream().map(Device::id),
                pending.items().stream().map(each -> each.event().device()));
    }

    public DeviceSettings settings() {
        return settings;
    }

    /** {@link Timeline#NO_TIME} until it is first advanced. */
    public long clockMillis() {
        return clockMillis;
    }

    /** The clock at which every event taken so far is released. */
    public long clockThatReleasesAll() {
        return newestMillis == Timeline.NO_TIME ? Timeline.NO_TIME : newestMillis + settings.graceMillis() + 1;
    }

    private static @Nullable String cellOf(Event event) {
        if (event instanceof Event.Moved moved) {
            return moved.cell();
        }
        return event instanceof Event.Opened opened ? opened.cell() : null;
    }

    public void write(BinaryOut out) {
        out.number(clockMillis).number(watermarkMillis).number(newestMillis).number(sweptMillis);
        directory.write(out);
        out.each(devices, device -> device.write(out));
        out.each(pending.items(), each -> {
            EventCodec.write(each.event(), out.number(each.applyAtMillis()));
            Attachment.write(each.attachment(), out);
        });
    }

    /** Fills a new stage with what {@link #write} wrote. */
    public void read(BinaryIn in) {
        clockMillis = in.number();
        watermarkMillis = in.number();
        newestMillis = in.number();
        sweptMillis = in.number();
        directory.read(in);
        in.each(() -> {
            Device device = Device.read(in, directory);
            devices.add(device);
            unlocatedSessions += device.unlocatedSessions();
            expiry.watch(device);
        });
        in.each(() -> pending.add(new Pending(in.number(), EventCodec.read(in), directory.readAttachment(in))));
    }
}
