package io.reanchor.stream.topology;

import io.reanchor.avro.NetworkPart;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.device.DeviceOutput;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.device.DeviceStage;
import io.reanchor.stream.device.EventCodec;
import io.reanchor.stream.order.Change;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The stored state of one device partition, and the inputs that change it. */
final class DeviceTask implements Journal.Machine {
    private static final int EVENT = 1;
    private static final int CLOCK = 2;
    private static final int RELEASE = 3;
    private static final int NETWORK_PART = 4;
    private static final int LIVE_CLOCK = 5;

    private final DeviceStage stage;
    private final boolean tellsRegions;

    /** The parts so far of each region's newest publication. */
    private final Map<String, List<NetworkPart>> unfinished = new TreeMap<>();

    private LiveClock.Memory liveClock = LiveClock.Memory.NONE;
    private boolean replaying;

    DeviceTask(DeviceSettings settings, boolean tellsRegions, DeviceOutput output) {
        this.tellsRegions = tellsRegions;
        stage = new DeviceStage(settings, new DeviceOutput() {
            @Override
            public void change(String region, Change change) {
                if (!replaying) {
                    output.change(region, change);
                }
            }

            @Override
            public void ignoredOutsideRegions() {
                if (!replaying) {
                    output.ignoredOutsideRegions();
                }
            }

            @Override
            public void expired(String session) {
                if (!replaying) {
                    output.expired(session);
                }
            }
        });
    }

    /** For reading only: a change must go through the journal. */
    DeviceStage stage() {
        return stage;
    }

    void accept(Event event, Journal<?> journal) {
        journal.append(out -> EventCodec.write(event, out.number(EVENT)));
        stage.accept(event);
    }

    void advanceClock(long timeMillis, Journal<?> journal) {
        if (timeMillis > stage.clockMillis()) {
            journal.append(out -> out.number(CLOCK).number(timeMillis));
            stage.advanceClock(timeMillis);
        }
    }

    LiveClock.Memory liveClock() {
        return liveClock;
    }

    void remember(LiveClock.Memory memory, Journal<?> journal) {
        if (!memory.equals(liveClock)) {
            journal.append(out -> memory.write(out.number(LIVE_CLOCK)));
            liveClock = memory;
        }
    }

    long release(Journal<?> journal) {
        journal.append(out -> out.number(RELEASE));
        return stage.release();
    }

    /** Returns why the network that this part completes cannot be used, if so. */
    @Nullable
    String networkPart(NetworkPart part, Journal<?> journal) {
        journal.append(out -> write(part, out.number(NETWORK_PART)));
        return add(part);
    }

    private @Nullable String add(NetworkPart part) {
        List<NetworkPart> parts = unfinished.computeIfAbsent(part.getRegion(), region -> new ArrayList<>());
        parts.removeIf(earlier -> earlier.getVersion() != part.getVersion() || earlier.getPart() == part.getPart());
        parts.add(part);
        if (parts.size() < part.getParts()) {
            return null;
        }
        unfinished.remove(part.getRegion());
        NetworkParts assembly = new NetworkParts();
        try {
            parts.forEach(each -> assembly.add(each).ifPresent(version -> stage.network(version, tellsRegions)));
            return null;
        } catch (BadInputException e) {
            return e.getMessage();
        }
    }

    @Override
    public void replay(BinaryIn in) {
        replaying = true;
        int type = in.integer();
        switch (type) {
            case EVENT -> stage.accept(EventCodec.read(in));
            case CLOCK -> stage.advanceClock(in.number());
            case LIVE_CLOCK -> liveClock = LiveClock.Memory.read(in);
            case RELEASE -> stage.release();
            case NETWORK_PART -> add(readPart(in));
            default -> throw new IllegalStateException("unknown type of stored input " + type);
        }
        replaying = false;
    }

    @Override
    public void write(BinaryOut out) {
        stage.write(out);
        liveClock.write(out);
        out.each(unfinished.values().stream().flatMap(List::stream).toList(), part -> write(part, out));
    }

    @Override
    public void read(BinaryIn in) {
        stage.read(in);
        liveClock = LiveClock.Memory.read(in);
        in.each(() -> add(readPart(in)));
    }

    private static void write(NetworkPart part, BinaryOut out) {
        out.text(part.getRegion()).number(part.getVersion()).optionalTime(part.getEffectiveAt());
        out.number(part.getPart()).number(part.getParts()).text(part.getJson());
    }

    private static NetworkPart readPart(BinaryIn in) {
        return NetworkPart.newBuilder()
                .setRegion(in.text())
                .setVersion(in.number())
                .setEffectiveAt(in.optionalTime())
                .setPart(in.integer())
                .setParts(in.integer())
                .setJson(in.text())
                .build();
    }
}
