package io.reanchor.cli.compare;

import io.reanchor.load.Feed;
import io.reanchor.load.LogClock;
import io.reanchor.load.Timing;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.device.DeviceStage;
import java.time.Instant;
import java.util.List;

/**
 * Plays a feed once through one device stage, whose changes go to every lane. It gives the stage what the publisher
 * would send, in the same order, so the windows are those of a replay.
 */
final class Playback {
    private final Timing timing;
    private final List<Lane> lanes;
    private final DeviceStage devices;
    private final Refusals refusals = new Refusals();

    private Playback(DeviceSettings settings, Timing timing, List<Lane> lanes) {
        this.timing = timing;
        this.lanes = lanes;
        devices = new DeviceStage(settings, (region, change) -> lanes.forEach(lane -> lane.receive(region, change)));
    }

    /** The lanes all have windows of the timing's length. Returns what was refused, which no policy changes. */
    static Refusals play(Feed feed, DeviceSettings settings, Timing timing, List<Lane> lanes) {
        Playback playback = new Playback(settings, timing, lanes);
        feed.play(
                bad -> playback.refusals.add("line " + bad.number() + ": " + bad.reason()),
                clock -> playback.play(feed, clock));
        playback.refusals.addAll(lanes.get(0).refusals());
        return playback.refusals;
    }

    private void play(Feed feed, LogClock clock) {
        open(feed, timing.windowStart(clock.firstMillis()));
        while (clock.hasNext()) {
            LogClock.Tick tick = clock.next();
            if (tick.watermarkMillis() != LogClock.NO_WATERMARK) {
                watermark(tick.watermarkMillis());
            }
            take(tick.event());
        }
        watermark(timing.windowEnd(clock.lastMillis()) + timing.grace().toMillis());
    }

    private void open(Feed feed, long windowStart) {
        Problem start = feed.start();
        for (Network network : feed.networks()) {
            devices.network(
                    new NetworkVersion(
                            0,
                            Instant.ofEpochMilli(windowStart),
                            network,
                            start == null ? List.of() : start.instances()),
                    true);
        }
        if (start != null) {
            long before = Math.max(0, windowStart - 1);
            watermark(Math.floorDiv(before, 1_000) * 1_000);
            for (Session session : start.sessions()) {
                take(new Event.Opened(
                        before, session.device(), session.id(), session.cell(), session.demand(), session.instances()));
            }
        }
    }

    private void take(Event event) {
        String fault = devices.fault(event, devices.clockMillis());
        if (fault == null) {
            devices.accept(event);
        } else {
            refusals.add(fault);
        }
    }

    private void watermark(long millis) {
        devices.advanceClock(millis);
        long released = devices.release();
        lanes.forEach(lane -> lane.advance(released));
    }
}
