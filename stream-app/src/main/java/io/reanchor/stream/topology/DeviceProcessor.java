package io.reanchor.stream.topology;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.device.DeviceOutput;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.internal.Host;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** The task of one device partition: it restores the state, and then hands its records to a {@link DeviceIntake}. */
final class DeviceProcessor implements Processor<byte[], byte[], String, Object> {
    private static final Duration RELEASE_INTERVAL = Duration.ofMillis(40);

    private final Cluster cluster;
    private final StreamSettings settings;
    private final int partitions;
    private final BeforeCommit commits;
    private final Host host;
    private int partition;
    private ProcessorIo io;
    private Batches batches;
    private Notices notices;
    private @Nullable TaskState<DeviceTask> state;
    private @Nullable DeviceIntake intake;
    private @Nullable Gauge unlocated;

    DeviceProcessor(Cluster cluster, StreamSettings settings, int partitions, BeforeCommit commits, Host host) {
        this.cluster = cluster;
        this.settings = settings;
        this.partitions = partitions;
        this.commits = commits;
        this.host = host;
    }

    @Initializer
    @Override
    public void init(ProcessorContext<String, Object> context) {
        partition = context.taskId().partition();
        String topic = cluster.name(Topics.DEVICE_EVENTS);
        io = new ProcessorIo(Pipeline.DEVICES, context, cluster, host.meters());

        batches = new Batches(partition, io);
        notices = new Notices(io, host, topic, partition);
        DeviceOutput output = new DeviceSinks(batches, notices, host.meters());
        intake = null;
        state = new TaskState<>(
                Journal.restoring(
                        Pipeline.store(Pipeline.DEVICES, context, host),
                        settings.device(),
                        DeviceSettings.DEFAULTS,
                        (stored, format) -> new DeviceTask(stored, partition == 0, output)),
                List.of(topic),
                context,
                commits,
                host);
        context.schedule(RELEASE_INTERVAL, PunctuationType.WALL_CLOCK_TIME, this::tick);
    }

    /** Waits for the restore, if that is still under way. */
    private DeviceIntake intake() {
        if (intake == null) {
            intake = new DeviceIntake(
                    settings, partition, partitions, requireNonNull(state).journal(), io, batches, notices);
            unlocated = Gauge.builder("reanchor.unlocated.sessions", intake::unlocatedSessions)
                    .description("Open sessions whose devices have not said where they are")
                    .tag("partition", Integer.toString(partition))
                    .register(host.meters());
        }
        return intake;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        intake().process(record);
        requireNonNull(state).afterInput();
    }

    private void tick(long wallMillis) {
        if (requireNonNull(state).restored()) {
            intake().tick(wallMillis);
            state.onTick();
        }
    }

    @Override
    public void close() {
        if (state != null) {
            state.close();
        }
        if (unlocated != null) {
            host.meters().remove(unlocated);
        }
    }
}
