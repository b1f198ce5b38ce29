package io.reanchor.stream.topology;

import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.PlanPart;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Watermarks;
import io.reanchor.stream.region.CommandCodec;
import io.reanchor.stream.region.Region;
import io.reanchor.stream.region.RegionSettings;
import io.reanchor.stream.region.Reply;
import io.reanchor.stream.region.ScriptedCommand;
import java.io.ByteArrayOutputStream;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The stored state of one region partition: its regions, and the watermark that they share. An input is bytes, and
 * takes the same way through {@link #apply} when it first comes and when it is replayed.
 */
final class RegionTask implements Journal.Machine {
    // The types of Batches' records come before these.
    private static final int REPLY = 4;
    private static final int COMMAND = 5;
    private static final int TICK = 6;

    private final RegionSettings settings;
    private final int format;
    private final List<ScriptedCommand> script;
    private final RegionSinks sinks;
    private final SortedMap<String, Region> regions = new TreeMap<>();
    private final Watermarks watermarks = new Watermarks();

    /** By device partition, the start of a batch whose end has not come. */
    private final Map<Integer, ByteArrayOutputStream> unfinished = new TreeMap<>();

    private boolean behind;

    RegionTask(RegionSettings settings, int format, List<ScriptedCommand> script, RegionSinks sinks) {
        this.format = format;
        this.settings = settings;
        this.script = script;
        this.sinks = sinks;
    }

    static byte[] reply(PlanPart part) {
        BinaryOut out = new BinaryOut().number(REPLY).text(part.getRegion());
        Reply.of(part).write(out);
        return out.toBytes();
    }

    static byte[] command(OperatorCommand command) {
        BinaryOut out = new BinaryOut().number(COMMAND);
        CommandCodec.write(command, out);
        return out.toBytes();
    }

    static byte[] tick() {
        return new BinaryOut().number(TICK).toBytes();
    }

    SortedMap<String, Region> regions() {
        return Collections.unmodifiableSortedMap(regions);
    }

    long watermarkMillis() {
        return watermarks.joinedMillis();
    }

    boolean knows(String name) {
        Region region = regions.get(name);
        return region != null && region.hasNetwork();
    }

    boolean needsTick(long wallMillis) {
        return behind || regions.values().stream().anyMatch(region -> region.overdue(wallMillis));
    }

    void apply(BinaryIn in, long wallMillis) {
        int type = in.integer();
        switch (type) {
            case REPLY -> {
                Region region = region(in.text());
                region.reply(Reply.read(in), wallMillis);
                advance(region, wallMillis);
            }
            case COMMAND -> {
                OperatorCommand command = CommandCodec.read(in);
                region(command.getRegion()).command(command, wallMillis);
                advance(region(command.getRegion()), wallMillis);
            }
            case TICK -> advanceAll(wallMillis);
            default -> apply(Batches.read(type, in, this::unfinished), wallMillis);
        }
    }

    /** Reads a record of region-inputs, and changes nothing. */
    Batches.Input decode(byte @Nullable [] key, byte @Nullable [] value, int recordFormat, int devicePartitions) {
        return Batches.decode(key, value, recordFormat, devicePartitions, this::unfinished);
    }

    private byte[] unfinished(int source) {
        ByteArrayOutputStream start = unfinished.get(source);
        return start == null ? new byte[0] : start.toByteArray();
    }

    void apply(Batches.Input input, long wallMillis) {
        if (!(input instanceof Batches.Changes changes)) {
            watermarks.accept(((Batches.Watermark) input).report(), wallMillis);
            advanceAll(wallMillis);
            return;
        }
        Region region = region(changes.region());
        if (changes.whole() == null) {
            unfinished
                    .computeIfAbsent(changes.source(), source -> new ByteArrayOutputStream())
                    .writeBytes(changes.part());
        } else {
            unfinished.remove(changes.source());
            changes.whole().forEach(change -> region.receive(change, wallMillis));
            advance(region, wallMillis);
        }
    }

    private void advanceAll(long wallMillis) {
        behind = false;
        regions.values().forEach(region -> advance(region, wallMillis));
    }

    private void advance(Region region, long wallMillis) {
        behind |= region.advance(watermarks.joinedMillis(), wallMillis);
    }

    private Region region(String name) {
        return regions.computeIfAbsent(
                name,
                added -> new Region(
                        settings,
                        sinks,
                        script.stream()
                                .filter(each -> each.command().getRegion().equals(added))
                                .toList(),
                        format));
    }

    @Override
    public void replay(BinaryIn inputs) {
        byte[] input = inputs.blob();
        long wallMillis = inputs.number();
        int inputFormat = inputs.format() == 1 ? 1 : inputs.integer();
        sinks.silently(() -> apply(new BinaryIn(input, inputFormat), wallMillis));
    }

    @Override
    public void carryOnFrom(int storedFormat) {
        regions.values().forEach(region -> region.carryOnFrom(storedFormat));
    }

    @Override
    public void write(BinaryOut out) {
        watermarks.write(out.flag(behind));
        out.each(
                unfinished.entrySet(),
                batch -> out.number(batch.getKey()).blob(batch.getValue().toByteArray()));
        out.each(regions.entrySet(), region -> region.getValue().write(out.text(region.getKey())));
    }

    @Override
    public void read(BinaryIn in) {
        behind = in.flag();
        watermarks.read(in);
        in.each(() -> unfinished
                .computeIfAbsent(in.integer(), partition -> new ByteArrayOutputStream())
                .writeBytes(in.blob()));
        in.each(() -> region(in.text()).read(in));
    }
}
