package io.reanchor.stream.topology;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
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
import io.reanchor.stream.internal.StopSignal;
import io.reanchor.stream.region.RegionSettings;
import java.time.Duration;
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
    private final StopSignal stop;
    private final MeterRegistry registry;
    private ProcessorContext<String, Object> context;
    private ProcessorIo io;
    private Journal<RegionTask> journal;
    private @Nullable Checkpoints checkpoints;
    private @Nullable RegionMeters meters;

    RegionProcessor(
            Cluster cluster, StreamSettings settings, BeforeCommit commits, StopSignal stop, MeterRegistry registry) {
        this.commits = commits;
        this.stop = stop;
        this.cluster = cluster;
        this.settings = settings;
        this.registry = registry;
    }

    @Initializer
    @Override
    public void init(ProcessorContext<String, Object> context) {
        this.context = context;
        io = new ProcessorIo(Pipeline.REGIONS, context, cluster, registry);
        meters = new RegionMeters(registry);
        RegionSinks sinks = new RegionSinks(io, meters, !settings.region().holdsClock());
        journal = new Journal<>(
                context.getStateStore(Pipeline.REGIONS),
                settings.region(),
                RegionSettings.DEFAULTS,
                (stored, format) -> new RegionTask(stored, settings.script(), sinks));
        checkpoints = new Checkpoints(journal, context, commits, stop);
        context.schedule(TICK_INTERVAL, PunctuationType.WALL_CLOCK_TIME, this::tick);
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
        if (!Batches.isRecord(record.value())) {
            throw new UndecodableException("only the stream-app may write to this topic");
        }
        apply(record.value(), format);
    }

    private void plan(Record<byte[], byte[]> record) {
        PlanPart part = io.decoder(Topics.PLANS).apply(record);
        if (journal.machine().knows(part.getRegion())) {
            apply(RegionTask.reply(part));
        } else {
            io.refuse(record, unknown(part.getRegion()));
        }
    }

    private void command(OperatorCommand command) {
        if (command.toString().length() > MAX_COMMAND_CHARS) {
            throw new UndecodableException("a command may have " + MAX_COMMAND_CHARS + " characters as JSON");
        }
        if (journal.machine().knows(command.getRegion())) {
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
        RegionTask task = journal.machine();
        if (task.needsTick(io.wallMillis())) {
            apply(RegionTask.tick());
        }
        requireNonNull(checkpoints).onTick();
        task.regions()
                .forEach((name, region) ->
                        requireNonNull(meters).progress(name, task.watermarkMillis(), region.solvingSince()));
    }

    private void apply(byte[] input) {
        apply(input, BinaryOut.FORMAT);
    }

    private void apply(byte[] input, int format) {
        long wallMillis = io.wallMillis();
        journal.append(out -> out.blob(input).number(wallMillis).number(format));
        journal.machine().apply(new BinaryIn(input, format), wallMillis);
        journal.flush();
        requireNonNull(checkpoints).afterInput();
    }

    @Override
    public void close() {
        if (checkpoints != null) {
            checkpoints.close();
        }
        if (meters != null) {
            meters.close();
        }
    }
}
