package io.reanchor.stream.region;

import io.reanchor.avro.Mode;
import io.reanchor.avro.SessionLatency;
import io.reanchor.avro.SessionState;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Timeline;
import io.reanchor.stream.policy.ReanchorSettings;

/**
 * The control loop that acts on single sessions: it moves one that is over budget, or cut off, to other instances that
 * run and have room. It acts once all events of a millisecond are applied, so that the worst session goes first.
 *
 * <p>A session that finds no place is tried again when room appears, when it moves, and after each plan.
 */
final class ReanchorLoop {
    /** A round of retries is followed by this much rest for each session in it, which bounds their work in any region. */
    private static final long REST_MILLIS = 10;

    private final RegionParts region;
    private final RegionClock clock;
    private final LivePlacement placement;
    private final Requests requests;
    private final ReanchorQueue queue = new ReanchorQueue();
    private final RecentMoves recent = new RecentMoves();

    /** When those without room are next tried; {@link Long#MAX_VALUE} until room appears. */
    private long retryMillis = Long.MAX_VALUE;

    private long nextRetryAllowedMillis = Timeline.NO_TIME;

    ReanchorLoop(RegionParts region, Requests requests) {
        this.region = region;
        this.requests = requests;
        clock = region.clock();
        placement = region.placement();
    }

    private ReanchorSettings settings() {
        return region.policy().settings().reanchor();
    }

    private boolean running() {
        return settings().on() && !region.controls().paused();
    }

    void sessionChanged(LiveSession session) {
        if (!running()) {
            return;
        }
        if (needsHelp(session)) {
            long due = Math.max(
                    clock.eventMillis() + settings().delayMillis(),
                    region.observations().heldUntilMillis(session));
            queue.add(session, due, clock.eventMillis());
        } else {
            queue.remove(session);
        }
        if (session.state == SessionState.closed) {
            recent.forget(session);
            roomAppeared();
        }
    }

    private boolean needsHelp(LiveSession session) {
        return session.state != SessionState.ok
                && session.state != SessionState.closed
                && session.onNetwork()
                && !placement.usage().running().isEmpty();
    }

    void roomAppeared() {
        if (queue.waitingForRoom() > 0) {
            retryMillis = Math.min(retryMillis, Math.max(clock.eventMillis(), nextRetryAllowedMillis));
        }
    }

    /** Looks at every session again. Call it when the instances, the controls or the policy have changed. */
    void reconsider() {
        if (running()) {
            placement.sessions().forEach(this::sessionChanged);
        } else {
            queue.clear();
            recent.forgetPlaces();
            retryMillis = Long.MAX_VALUE;
        }
    }

    void networkChanged() {
        recent.forgetPlaces();
        reconsider();
    }

    /** The event time at which {@link #act} must be called. */
    long dueMillis() {
        long due = Math.min(retryMillis, queue.nextDelayEndsMillis());
        if (queue.hasReady()) {
            due = Math.min(due, recent.nextAllowedMillis(settings().movesPerSecond(), clock.eventMillis()));
        }
        return Math.max(due, clock.eventMillis());
    }

    void act() {
        long now = clock.eventMillis();
        if (retryMillis <= now) {
            retryMillis = Long.MAX_VALUE;
            nextRetryAllowedMillis = now + REST_MILLIS * queue.waitingForRoom();
            queue.retryThoseWithoutRoom(now + settings().delayMillis());
        }
        queue.advanceTo(now);
        while (queue.hasReady() && recent.nextAllowedMillis(settings().movesPerSecond(), now) <= now) {
            help(queue.takeWorst(), now);
        }
    }

    private void help(LiveSession session, long now) {
        UserPlanePath before = session.path;
        long latencyBefore = session.latencyNanos;
        PathChooser chooser = placement.chooser();
        // A device that is back where its last path would serve it is at a cell's edge, and needs a path for both
        // sides.
        RecentMoves.Move last = latencyBefore == LiveSession.CUT_OFF ? null : recent.of(session, now);
        RecentMoves.Move undone = last != null && chooser.serves(session, session.cell, last.sitesLeft()) ? last : null;
        boolean dryRun = region.controls().mode() == Mode.dry_run;

        boolean moved = placement.repath(session, () -> {
            UserPlanePath path =
                    undone == null ? chooser.cheapest(session) : chooser.cheapestAlsoFrom(session, undone.cell());
            if (dryRun && path != null) {
                show(session, path);
            } else if (path == null && undone != null) {
                queue.add(session, undone.timeMillis() + RecentMoves.HOLD_MILLIS, now);
            } else if (path == null && chooser.covered(session)) {
                queue.waitForRoom(session);
            }
            return dryRun ? null : path;
        });
        // After a link's failure, the same instances may serve it over another route. That is no move.
        if (!moved || (before != null && before.instanceIds().equals(session.instanceIds()))) {
            return;
        }
        session.changedAfterRequest = requests.lastId();
        region.steps().session(session, before, latencyBefore);
        if (before != null) {
            recent.add(session, before.sites(), now);
            region.harm().reanchored();
            roomAppeared();
        }
    }

    private void show(LiveSession session, UserPlanePath path) {
        region.harm().reanchoringShown();
        if (region.output().wantsViews() && region.settings().latencyDetail() != LatencyDetail.NONE) {
            SessionLatency record = PlacementViews.latency(session, region);
            record.setReason("in a dry run; it would move to " + String.join(", ", path.instanceIds()) + " on "
                    + String.join(", ", path.siteIds()));
            region.output().latency(record);
        }
    }

    void write(BinaryOut out) {
        out.number(retryMillis).number(nextRetryAllowedMillis);
        queue.write(out);
        recent.write(out);
    }

    /** The placement and the controls must have been read. */
    void read(BinaryIn in) {
        retryMillis = in.number();
        nextRetryAllowedMillis = in.number();
        queue.read(in, placement);
        recent.read(in);
    }
}
