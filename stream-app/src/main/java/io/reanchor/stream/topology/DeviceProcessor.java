package io.reanchor.stream.topology;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.avro.DeviceEvent;
import io.reanchor.avro.NetworkPart;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import io.reanchor.model.file.Times;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.serde.UndecodableException;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.device.DeviceOutput;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.internal.StopSignal;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.order.Timeline;
import io.reanchor.stream.order.Watermarks;
import java.time.Duration;
import java.util.function.Function;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Feeds one partition of device-events to its device stage, and sends the regions batches and watermarks. */
final class DeviceProcessor implements Processor<byte[], byte[], String, Object> {
    private static final Duration RELEASE_INTERVAL = Duration.ofMillis(40);
    private static final int RELEASE_EVERY_RECORDS = 8_192;
    private static final long MAX_REPLAY_LEAP_MILLIS = Duration.ofDays(367).toMillis();
    private static final long MAX_LIVE_LEAP_MILLIS = Duration.ofDays(1).toMillis();

    private final Cluster cluster;
    private final StreamSettings settings;
    private final int partitions;
    private final BeforeCommit commits;
    private final MeterRegistry meters;
    private final StopSignal stop;
    private @Nullable Checkpoints checkpoints;
    private int partition;
    private ProcessorIo io;
    private Function<Record<byte[], byte[]>, DeviceEvent> decoder;
    private Batches batches;
    private Journal<DeviceTask> journal;
    private DeviceTask task;

    /** Null in a replay, where only watermarks move the clock. */
    private @Nullable LiveClock live;

    private int recordsSinceRelease;
    private long reportedClockMillis;
    private long reportedIdleMillis;

    DeviceProcessor(
            Cluster cluster,
            StreamSettings settings,
            int partitions,
            BeforeCommit commits,
            StopSignal stop,
            MeterRegistry meters) {
        this.stop = stop;
        this.commits = commits;
        this.cluster = cluster;
        this.settings = settings;
        this.partitions = partitions;
        this.meters = meters;
    }

    @Initializer
    @Override
    public void init(ProcessorContext<String, Object> context) {
        partition = context.taskId().partition();
        io = new ProcessorIo(Pipeline.DEVICES, context, cluster, meters);
        decoder = io.decoder(Topics.DEVICE_EVENTS);
        batches = new Batches(partition, io);
        Counter ignored = Counter.builder("reanchor.unmatched.events")
                .description("Closings from devices in no region")
                .register(meters);
        DeviceOutput output = new DeviceOutput() {
            @Override
            public void change(String region, Change change) {
                batches.add(region, change);
            }

            @Override
            public void ignoredOutsideRegions() {
                ignored.increment();
            }
        };
        journal = new Journal<>(
                context.getStateStore(Pipeline.DEVICES),
                settings.device(),
                DeviceSettings.DEFAULTS,
                (stored, format) -> new DeviceTask(stored, partition == 0, output));
        task = journal.machine();
        checkpoints = new Checkpoints(journal, context, commits, stop);
        live = settings.region().holdsClock()
                ? null
                : new LiveClock(settings.idleTimeoutMillis(), io.wallMillis(), task.liveClock());
        reportedClockMillis = Long.MIN_VALUE;
        context.schedule(RELEASE_INTERVAL, PunctuationType.WALL_CLOCK_TIME, this::tick);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        String fault;
        try {
            fault = take(decoder.apply(record), record.key() != null);
        } catch (UndecodableException | BadInputException e) {
            fault = e.getMessage();
        }
        if (fault != null) {
            io.refuse(record, fault);
        }
        if (++recordsSinceRelease >= RELEASE_EVERY_RECORDS) {
            release();
        }
        requireNonNull(checkpoints).afterInput();
    }

    /** Returns why the record is refused, or null if it was taken. */
    private @Nullable String take(DeviceEvent record, boolean keyed) {
        long time = record.getTime().toEpochMilli();
        if (time < 0 || time > Times.LATEST) {
            return "its time, " + time + " ms from the epoch, is not between the years 1970 and 9999";
        }
        return switch (record.getType()) {
            case watermark -> watermark(time);
            case network -> network(record.getNetwork());
            case idle -> {
                if (live != null) {
                    task.advanceClock(live.sawProbe(time, task.stage(), io.wallMillis()), journal);
                }
                yield null;
            }
            default -> event(DeviceEvents.toEvent(record), keyed);
        };
    }

    private @Nullable String event(Event event, boolean keyed) {
        long clock = task.stage().clockMillis();
        String fault = task.stage().fault(event, live == null ? clock : live.now(clock, io.wallMillis()));
        if (fault != null) {
            return fault;
        }
        if (!keyed && partitions > 1) {
            return "it has no key; key it by its device, so that the device's events stay on one partition";
        }
        task.accept(event, journal);
        if (live != null) {
            task.advanceClock(live.sawEvent(event.timeMillis(), io.wallMillis()), journal);
        }
        return null;
    }

    private @Nullable String watermark(long timeMillis) {
        long clock = task.stage().clockMillis();
        boolean tooFar = live == null
                ? clock != Timeline.NO_TIME && timeMillis > clock + MAX_REPLAY_LEAP_MILLIS
                : timeMillis > Math.max(clock, io.wallMillis()) + MAX_LIVE_LEAP_MILLIS;
        if (tooFar) {
            return "the watermark " + Times.format(timeMillis) + " is too far ahead of the clock";
        }
        task.advanceClock(timeMillis, journal);
        if (live != null) {
            live.sawWatermark(io.wallMillis());
        }
        return null;
    }

    /** Every partition gets the same network, so only the first reports a fault in it. */
    private @Nullable String network(@Nullable NetworkPart part) {
        String fault = part == null ? "a record of type network needs a network" : task.networkPart(part, journal);
        batches.flush();
        return partition == 0 || part == null ? fault : null;
    }

    private void tick(long wallMillis) {
        release();
        if (live != null) {
            task.remember(live.memory(task.stage().clockMillis(), wallMillis), journal);
        }
        requireNonNull(checkpoints).onTick();
        if (live != null && live.probes(wallMillis)) {
            io.send(Topics.DEVICE_EVENTS, Integer.toString(partition), DeviceEvents.idle(wallMillis));
        }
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

    @Override
    public void close() {
        if (checkpoints != null) {
            checkpoints.close();
        }
    }
}
