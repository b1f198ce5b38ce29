package io.reanchor.simulation;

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
import java.util.function.LongConsumer;

/**
 * Plays a feed once through one device stage, whose changes go to every run. It gives the stage what the publisher
 * would send, in the same order, so the windows are those of a replay.
 */
final class Playback {
    private final Timing timing;
    private final List<PolicyRun> runs;
    private final LongConsumer reached;
    private final DeviceStage devices;
    private final RefusedEvents refusals = new RefusedEvents();

    private Playback(DeviceSettings settings, Timing timing, List<PolicyRun> runs, LongConsumer reached) {
        this.reached = reached;
        this.timing = timing;
        this.runs = runs;
        devices = new DeviceStage(settings, (region, change) -> runs.forEach(run -> run.receive(region, change)));
    }

    /**
     * The runs all have windows of the timing's length. Returns what was refused, which no policy changes.
     *
     * @param reached told how many milliseconds of the feed have been played
     */
    static RefusedEvents play(
            Feed feed, DeviceSettings settings, Timing timing, List<PolicyRun> runs, LongConsumer reached) {
        Playback playback = new Playback(settings, timing, runs, reached);
        feed.play(
                bad -> playback.refusals.add("line " + bad.number() + ": " + bad.reason()),
                clock -> playback.play(feed, clock));
        playback.refusals.addAll(runs.get(0).refusals());
        return playback.refusals;
    }

    private void play(Feed feed, LogClock clock) {
        open(feed, timing.windowStart(clock.firstMillis()));
        while (clock.hasNext()) {
            LogClock.Tick tick = clock.next();
            if (tick.watermarkMillis() != LogClock.NO_WATERMARK) {
                watermark(tick.watermarkMillis());
                reached.accept(tick.watermarkMillis() - clock.firstMillis());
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
        runs.forEach(run -> run.advance(released));
    }
}
