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
import io.reanchor.stream.order.Timeline;
import io.reanchor.stream.topology.LiveClock;
import java.time.Duration;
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
                    if (time
                            > Math.max(stage.clockMillis(), wall)
                                    + Duration.ofDays(1).toMillis()) {
                        return false;
                    }
                    advance(time);
                    clock.sawWatermark(wall);
                }
                case idle -> {
                    clock.probes(time + idleMillis);
                    advance(clock.sawProbe(time, stage, wall));
                }
                case network -> network(value.getNetwork(), arrivals);
                default -> {
                    Event event = DeviceEvents.toEvent(value);
                    if (stage.fault(event, clock.now(stage.clockMillis(), wall)) != null
                            || (needsKeys && record.key() == null)) {
                        return false;
                    }
                    long applied = Math.max(time, watermarkMillis());
                    arrivals.accept(new Arrival.OfEvent(applied > time ? stage.clockMillis() : time, applied, event));
                    stage.accept(event);
                    advance(clock.sawEvent(time, wall));
                }
            }
            return true;
        } catch (BadInputException e) {
            return false;
        }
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
