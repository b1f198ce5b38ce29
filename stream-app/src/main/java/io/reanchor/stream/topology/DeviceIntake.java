package io.reanchor.stream.topology;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.avro.NetworkPart;
import io.reanchor.avro.NoticeKind;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.Times;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.serde.UndecodableException;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.device.DeviceStage;
import io.reanchor.stream.order.Timeline;
import io.reanchor.stream.order.Watermarks;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Feeds one partition of device-events to its restored device stage, and sends the regions batches and watermarks. */
final class DeviceIntake {
    private static final int RELEASE_EVERY_RECORDS = 8_192;
    private static final long MAX_REPLAY_LEAP_MILLIS = Duration.ofDays(367).toMillis();

    /** What an upgrade from 0.1.0 changes by itself. */
    private static final String NEW_DEFAULT =
            "retentionMillis from 3600000 to " + DeviceSettings.DEFAULTS.retentionMillis();

    private final int partition;
    private final int partitions;
    private final ProcessorIo io;
    private final Function<Record<byte[], byte[]>, DeviceEvent> decoder;
    private final Batches batches;
    private final Notices notices;
    private final Journal<DeviceTask> journal;
    private final DeviceTask task;
    private final HomePartition home;

    /** Null in a replay, where only watermarks move the clock. */
    private final @Nullable LiveClock live;

    private int recordsSinceRelease;
    private long reportedClockMillis = Long.MIN_VALUE;
    private long reportedIdleMillis;
    private volatile int reportedUnlocated;

    DeviceIntake(
            StreamSettings settings,
            int partition,
            int partitions,
            Journal<DeviceTask> journal,
            ProcessorIo io,
            Batches batches,
            Notices notices) {
        this.partition = partition;
        this.partitions = partitions;
        this.journal = journal;
        this.io = io;
        this.batches = batches;
        this.notices = notices;
        decoder = io.decoder(Topics.DEVICE_EVENTS);
        task = journal.machine();
        home = new HomePartition(partition, partitions, task.stage().deviceIds());
        live = settings.region().holdsClock()
                ? null
                : new LiveClock(settings.idleTimeoutMillis(), io.wallMillis(), task.liveClock());
        reportUnlocated();
        notices.settingsChanged(journal.changedSettings().stream()
                .filter(change -> !change.equals(NEW_DEFAULT))
                .toList());
    }

    /** Any thread may ask. */
    int unlocatedSessions() {
        return reportedUnlocated;
    }

    void process(Record<byte[], byte[]> record) {
        String fault;
        try {
            fault = take(decoder.apply(record), record);
        } catch (UndecodableException | BadInputException e) {
            fault = e.getMessage();
        }
        if (fault != null) {
            io.refuse(record, fault);
        }
        if (++recordsSinceRelease >= RELEASE_EVERY_RECORDS) {
            release();
        }
    }

    /** Returns why the record is refused, or null if it was taken. */
    private @Nullable String take(DeviceEvent record, Record<byte[], byte[]> raw) {
        long time = record.getTime().toEpochMilli();
        if (time < 0 || time > Times.LATEST) {
            return "its time, " + time + " ms from the epoch, is not between the years 1970 and 9999";
        }
        return switch (record.getType()) {
            case watermark -> watermark(record, io.arrivedMillis(raw));
            case network -> network(record.getNetwork());
            case idle -> {
                if (live != null) {
                    task.advanceClock(live.sawProbe(time, task.stage(), io.wallMillis()), journal);
                }
                yield null;
            }
            default -> event(DeviceEvents.toEvent(record), raw);
        };
    }

    private @Nullable String event(Event sent, Record<byte[], byte[]> raw) {
        DeviceStage stage = task.stage();
        long arrived = io.arrivedMillis(raw);
        String fault =
                stage.fault(sent, live == null ? stage.clockMillis() : live.now(stage.clockMillis(), io.wallMillis()));
        if (fault != null) {
            return fault;
        }
        if (raw.key() == null && partitions > 1) {
            return "it has no key; key it by its device, so that the device's events stay on one partition";
        }
        Event event = live == null ? sent : live.dated(sent, stage, arrived, io.wallMillis());
        if (sent.timeMillis() - event.timeMillis() > WrongClocks.SKEW_MILLIS) {
            notices.add(
                    NoticeKind.fast_clock,
                    "An event was dated " + (sent.timeMillis() - arrived) / 1_000
                            + " s after it arrived, and got the time of its arrival.");
        }
        if (!home.isHome(event.device())) {
            return misplaced(event, raw);
        }
        accept(event, arrived);
        return null;
    }

    private void accept(Event event, long arrivedMillis) {
        task.accept(event, journal);
        if (live != null) {
            task.advanceClock(live.sawEvent(event, task.stage(), arrivedMillis, io.wallMillis()), journal);
        }
    }

    /**
     * Forwarding takes a commit, which is nothing beside the grace. But where a log is played faster than it happened, the
     * copy would come too late. There the device stays where it is, which is right as long as one partitioner sends all its events.
     */
    private @Nullable String misplaced(Event event, Record<byte[], byte[]> raw) {
        boolean rightKey = Arrays.equals(raw.key(), event.device().getBytes(StandardCharsets.UTF_8));
        boolean guest = home.isGuest(event.device());
        boolean forwards = !guest && live != null && live.inStepWithTheWall(event, task.stage(), io.arrivedMillis(raw));
        if (!forwards && !guest && !rightKey) {
            return "its key is not its device, " + Spelling.quoted(event.device())
                    + ", so the device's events are on several partitions";
        }
        notices.add(
                NoticeKind.misplaced_event,
                (rightKey
                                ? "A producer has another partitioner than Java's. In librdkafka, set partitioner=murmur2_random."
                                : "A producer's key is not the device.")
                        + (forwards
                                ? " The event was forwarded."
                                : " Its devices lose the events that other producers send."));
        if (forwards) {
            io.forward(event);
        } else {
            home.adopt(event.device());
            accept(event, io.arrivedMillis(raw));
        }
        return null;
    }

    private @Nullable String watermark(DeviceEvent record, long arrivedMillis) {
        DeviceStage stage = task.stage();
        long time = record.getTime().toEpochMilli();
        if (live != null) {
            String fault = LiveClock.fault(record, stage, arrivedMillis);
            if (fault == null) {
                task.advanceClock(live.sawWatermark(record, stage, arrivedMillis, io.wallMillis()), journal);
            }
            return fault;
        }
        if (stage.clockMillis() != Timeline.NO_TIME && time > stage.clockMillis() + MAX_REPLAY_LEAP_MILLIS) {
            return "the watermark " + Times.format(time) + " is too far ahead of the clock";
        }
        task.advanceClock(time, journal);
        return null;
    }

    /** Every partition gets the same network, so only the first reports a fault in it. */
    private @Nullable String network(@Nullable NetworkPart part) {
        String fault = part == null ? "a record of type network needs a network" : task.networkPart(part, journal);
        batches.flush();
        return partition == 0 || part == null ? fault : null;
    }

    void tick(long wallMillis) {
        release();
        if (task.stage().unlocatedSessions() != reportedUnlocated) {
            reportUnlocated();
        }
        notices.send();
        if (live != null) {
            task.remember(live.memory(task.stage().clockMillis(), wallMillis), journal);
            if (live.probes(wallMillis)) {
                io.send(Topics.DEVICE_EVENTS, Integer.toString(partition), DeviceEvents.idle(wallMillis));
            }
        }
    }

    private void reportUnlocated() {
        reportedUnlocated = task.stage().unlocatedSessions();
        notices.set(
                NoticeKind.unlocated_sessions,
                reportedUnlocated,
                "A session is in no region until an event names its device's cell.");
    }

    private void release() {
        recordsSinceRelease = 0;
        long idleUntil = live == null ? 0 : live.idleUntilWallMillis();
        if (task.stage().clockMillis() != reportedClockMillis || idleUntil != reportedIdleMillis) {
            reportedClockMillis = task.stage().clockMillis();
            reportedIdleMillis = idleUntil;
            batches.watermark(new Watermarks.Report(partition, partitions, task.release(journal), idleUntil));
        }
    }
}
