package io.reanchor.cli.history;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.avro.NetworkPart;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Event;
import io.reanchor.model.file.Times;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.device.DeviceStage;
import io.reanchor.stream.internal.Forwarding;
import io.reanchor.stream.order.Timeline;
import io.reanchor.stream.topology.LiveClock;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Takes one partition's records as the stream-app did, with the stream-app's own rules. The time at which the broker
 * wrote each record stands in for the wall clock.
 */
final class PartitionArrivals {
    private final DeviceStage stage;
    private final DeviceSettings settings;
    private final long idleMillis;
    private final boolean first;
    private final boolean needsKeys;
    private final NetworkParts networks = new NetworkParts();
    private final LiveClock clock;

    PartitionArrivals(
            DeviceSettings settings, long idleMillis, int partition, int partitions, List<NetworkVersion> known) {
        this.settings = settings;
        this.idleMillis = idleMillis;
        clock = new LiveClock(idleMillis, 0);
        first = partition == 0;
        needsKeys = partitions > 1;
        stage = new DeviceStage(settings, (region, change) -> {});
        known.forEach(version -> stage.network(version, false));
    }

    /** No later arrival of this partition has a clock before this. */
    long watermarkMillis() {
        return stage.clockMillis() == Timeline.NO_TIME
                ? Timeline.NO_TIME
                : stage.clockMillis() - settings.graceMillis();
    }

    /** Returns false if the stream-app refused the record. */
    boolean take(ConsumerRecord<String, byte[]> record, DeviceEvent value, Consumer<Arrival> arrivals) {
        long wall = record.timestamp();
        long time = value.getTime().toEpochMilli();
        if (time < 0 || time > Times.LATEST) {
            return false;
        }
        try {
            switch (value.getType()) {
                case watermark -> {
                    if (LiveClock.fault(value, stage, wall) != null) {
                        return false;
                    }
                    advance(clock.sawWatermark(value, stage, wall, wall));
                }
                case idle -> {
                    clock.probes(time + idleMillis);
                    advance(clock.sawProbe(time, stage, wall));
                }
                case network -> network(value.getNetwork(), arrivals);
                default -> {
                    return Forwarding.isCopy(record.headers()) || event(DeviceEvents.toEvent(value), record, arrivals);
                }
            }
            return true;
        } catch (BadInputException e) {
            return false;
        }
    }

    /** An event that the stream-app forwarded is taken where it first came: a replay keys it anew anyway. */
    private boolean event(Event sent, ConsumerRecord<String, byte[]> record, Consumer<Arrival> arrivals) {
        long wall = record.timestamp();
        if (stage.fault(sent, clock.now(stage.clockMillis(), wall)) != null || (needsKeys && record.key() == null)) {
            return false;
        }
        Event event = clock.dated(sent, stage, wall, wall);
        long applied = Math.max(event.timeMillis(), watermarkMillis());
        arrivals.accept(
                new Arrival.OfEvent(applied > event.timeMillis() ? stage.clockMillis() : applied, applied, event));
        stage.accept(event);
        advance(clock.sawEvent(event, stage, wall, wall));
        return true;
    }

    private void advance(long timeMillis) {
        if (timeMillis > stage.clockMillis()) {
            stage.advanceClock(timeMillis);
            stage.release();
        }
    }

    private void network(@Nullable NetworkPart part, Consumer<Arrival> arrivals) {
        if (part == null) {
            throw new BadInputException("a record of type network needs a network");
        }
        networks.add(part).ifPresent(version -> {
            stage.network(version, false);
            Instant effective = version.effectiveAt();
            if (watermarkMillis() != Timeline.NO_TIME
                    && (effective == null || effective.toEpochMilli() < watermarkMillis())) {
                effective = Instant.ofEpochMilli(watermarkMillis());
            }
            if (first) {
                arrivals.accept(new Arrival.OfNetwork(
                        stage.clockMillis(),
                        new NetworkVersion(version.version(), effective, version.network(), version.instances())));
            }
        });
    }
}
