package io.reanchor.stream.topology;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.CommandResult;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.PlanPart;
import io.reanchor.model.file.Spelling;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.serde.UndecodableException;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.internal.Host;
import io.reanchor.stream.region.RegionSettings;
import java.time.Duration;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Feeds one partition's batches, plans and commands to its regions. */
final class RegionProcessor implements Processor<byte[], byte[], String, Object> {
    private static final Duration TICK_INTERVAL = Duration.ofMillis(100);

    /** Records quote a command more than once, and must still fit. */
    private static final int MAX_COMMAND_CHARS = 100_000;

    private final Cluster cluster;
    private final StreamSettings settings;
    private final BeforeCommit commits;
    private final int devicePartitions;
    private final Host host;
    private ProcessorContext<String, Object> context;
    private ProcessorIo io;
    private Notices notices;
    private @Nullable TaskState<RegionTask> state;
    private @Nullable RegionMeters meters;
    private boolean started;

    RegionProcessor(Cluster cluster, StreamSettings settings, int devicePartitions, BeforeCommit commits, Host host) {
        this.cluster = cluster;
        this.settings = settings;
        this.devicePartitions = devicePartitions;
        this.commits = commits;
        this.host = host;
    }

    @Initializer
    @Override
    public void init(ProcessorContext<String, Object> context) {
        this.context = context;
        io = new ProcessorIo(Pipeline.REGIONS, context, cluster, host.meters());
        notices = new Notices(
                io, host, cluster.name(Topics.REGION_INPUTS), context.taskId().partition());
        meters = new RegionMeters(host.meters(), host.lag());
        RegionSinks sinks = new RegionSinks(io, meters, !settings.region().holdsClock());
        started = false;
        state = new TaskState<>(
                Journal.restoring(
                        Pipeline.store(Pipeline.REGIONS, context, host),
                        settings.region(),
                        RegionSettings.DEFAULTS,
                        (stored, format) -> new RegionTask(stored, format, settings.script(), sinks)),
                Stream.of(Topics.REGION_INPUTS, Topics.PLANS, Topics.COMMANDS)
                        .map(cluster::name)
                        .toList(),
                context,
                commits,
                host);
        context.schedule(TICK_INTERVAL, PunctuationType.WALL_CLOCK_TIME, this::tick);
    }

    /** Waits for the restore, if that is still under way. */
    private Journal<RegionTask> journal() {
        Journal<RegionTask> journal = requireNonNull(state).journal();
        if (!started) {
            started = true;
            notices.settingsChanged(journal.machine().regions().isEmpty() ? List.of() : journal.changedSettings());
        }
        return journal;
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        String topic = context.recordMetadata().orElseThrow().topic();
        try {
            if (topic.equals(cluster.name(Topics.PLANS))) {
                plan(record);
            } else if (topic.equals(cluster.name(Topics.COMMANDS))) {
                command(io.decoder(Topics.COMMANDS).apply(record));
            } else {
                batch(record);
            }
        } catch (UndecodableException e) {
            io.refuse(record, e.getMessage());
        }
    }

    private void batch(Record<byte[], byte[]> record) {
        int format = Formats.of(record.headers());
        Batches.Input input;
        try {
            input = journal().machine().decode(record.key(), record.value(), format, devicePartitions);
        } catch (UndecodableException e) {
            throw new UndecodableException(
                    "only the stream-app may write to this topic, and this is none of its records: " + e.getMessage(),
                    e);
        }
        apply(record.value(), format, wallMillis -> journal().machine().apply(input, wallMillis));
    }

    private void plan(Record<byte[], byte[]> record) {
        PlanPart part = io.decoder(Topics.PLANS).apply(record);
        if (journal().machine().knows(part.getRegion())) {
            apply(RegionTask.reply(part));
        } else {
            io.refuse(record, unknown(part.getRegion()));
        }
    }

    private void command(OperatorCommand command) {
        if (command.toString().length() > MAX_COMMAND_CHARS) {
            throw new UndecodableException("a command may have " + MAX_COMMAND_CHARS + " characters as JSON");
        }
        if (journal().machine().knows(command.getRegion())) {
            apply(RegionTask.command(command));
            return;
        }
        io.send(
                Topics.COMMAND_RESULTS,
                command.getRegion(),
                CommandResult.newBuilder()
                        .setRegion(command.getRegion())
                        .setCommandId(command.getId())
                        .setAccepted(false)
                        .setReason(unknown(command.getRegion()))
                        .build());
    }

    private static String unknown(String region) {
        return "There is no region " + Spelling.quoted(region) + ", or the record was not keyed and partitioned by it.";
    }

    private void tick(long wallMillis) {
        if (!requireNonNull(state).restored()) {
            return;
        }
        RegionTask task = journal().machine();
        if (task.needsTick(io.wallMillis())) {
            apply(RegionTask.tick());
        }
        notices.send();
        state.onTick();
        task.regions()
                .forEach((name, region) ->
                        requireNonNull(meters).progress(name, task.watermarkMillis(), region.solvingSince()));
    }

    private void apply(byte[] input) {
        apply(input, BinaryOut.FORMAT, wallMillis -> journal().machine().apply(new BinaryIn(input), wallMillis));
    }

    private void apply(byte[] input, int format, LongConsumer effect) {
        long wallMillis = io.wallMillis();
        journal().append(out -> out.blob(input).number(wallMillis).number(format));
        effect.accept(wallMillis);
        journal().flush();
        requireNonNull(state).afterInput();
    }

    @Override
    public void close() {
        if (state != null) {
            state.close();
        }
        if (meters != null) {
            meters.close();
        }
    }
}
