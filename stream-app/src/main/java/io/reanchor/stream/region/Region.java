package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.OperatorCommand;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.binary.NetworkCodec;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.order.Timeline;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One region: changes, replies and commands go in, and records come out. It applies changes in an order that depends
 * only on the log, and reads no clock of its own, so the same inputs give the same records.
 *
 * <p>Call {@link #advance} after any other input. Never call it from within a {@link RegionOutput} method.
 */
public final class Region {
    /** A live clock that jumps further than this, or than a day after its first window, ran on a misdated event. */
    private static final long LONGEST_SILENCE_MILLIS = Duration.ofDays(366).toMillis();

    private static final long LONGEST_FIRST_SILENCE_MILLIS = Duration.ofDays(1).toMillis();

    /** Keeps one call, and so one transaction, short while a long gap is played. */
    private static final int WINDOWS_PER_CALL = 2_000;

    private final RegionSettings settings;
    private final RegionOutput output;
    private final Deque<ScriptedCommand> script;
    private final Timeline<Change> pending = new Timeline<>(Change::compare, this::prefetch);
    private int pendingNetworks;
    private int scriptedDone;

    /** Null until the first network has come. */
    private @Nullable RegionState state;

    public Region(RegionSettings settings, RegionOutput output) {
        this(settings, output, List.of());
    }

    /** The script holds this region's commands, in order. */
    public Region(RegionSettings settings, RegionOutput output, List<ScriptedCommand> script) {
        this.settings = settings;
        this.output = output;
        this.script = new ArrayDeque<>(script);
    }

    public boolean hasNetwork() {
        return state != null;
    }

    public void receive(Change change, long wallMillis) {
        if (state != null || !(change instanceof Change.OfNetwork first)) {
            hold(change);
            return;
        }
        state = new RegionState(
                new NetworkIndex(first.version().network()), first.version().instances(), settings, output);
        state.wallMillis = wallMillis;
        if (first.version().effectiveAt() != null) {
            state.windows.startAt(first.applyAtMillis());
        }
        output.network(state.network(), state.networkVersion, state.timeMillis());
        state.reportStatus();
    }

    private void hold(Change change) {
        pending.add(change);
        if (change instanceof Change.OfNetwork) {
            pendingNetworks++;
        }
    }

    /** The region must have a network. */
    public void reply(Reply reply, long wallMillis) {
        stateAt(wallMillis).planning.reply(reply);
    }

    /** The region must have a network. */
    public void command(OperatorCommand command, long wallMillis) {
        stateAt(wallMillis).commands.execute(command);
    }

    /** Whether {@link #advance} would end a request that has passed its deadline. */
    public boolean overdue(long wallMillis) {
        return state != null && state.planning.overdue(wallMillis);
    }

    /** When the request now being solved was made, by the wall clock. */
    public OptionalLong solvingSince() {
        Ticket open = state != null && state.planning.solving() ? state.planning.openRequest() : null;
        return open == null ? OptionalLong.empty() : OptionalLong.of(open.wallMillis());
    }

    /**
     * Moves the clock towards the watermark: applies the changes before it, and closes each window that ends at or
     * before it. Under a held clock it stops at a request, and goes on when called after the reply.
     *
     * @return true if it stopped only to keep the call short, and should be called again
     */
    public boolean advance(long watermarkMillis, long wallMillis) {
        if (state == null) {
            return false;
        }
        RegionState region = stateAt(wallMillis);
        if (region.planning.overdue(wallMillis)) {
            region.planning.expire();
        }
        int windowsClosed = 0;
        while (!(settings.holdsClock() && region.planning.solving())) {
            long windowEnd = region.windows.started() ? region.windows.endMillis() : Long.MAX_VALUE;
            long scripted =
                    script.isEmpty() ? Long.MAX_VALUE : script.getFirst().timeMillis();
            long timer = Math.min(windowEnd, Math.min(region.planning.dueMillis(), scripted));
            Change change = nextChange(timer, watermarkMillis);
            if (change != null) {
                take(region, change);
                continue;
            }
            if (region.windows.started()) {
                region.clockMillis = Math.max(region.clockMillis, Math.min(timer, watermarkMillis));
            }
            if (timer > watermarkMillis) {
                break;
            } else if (timer == windowEnd) {
                closeWindow(region, watermarkMillis);
                if (++windowsClosed == WINDOWS_PER_CALL) {
                    return true;
                }
            } else if (timer == region.planning.dueMillis()) {
                region.planning.onDue();
            } else {
                scriptedDone++;
                region.commands.execute(script.removeFirst().command());
            }
        }
        return false;
    }

    /** A network goes before all else of its millisecond, so it need not wait for the watermark to pass that. */
    private @Nullable Change nextChange(long timerMillis, long watermarkMillis) {
        Change change = pending.peekBefore(Math.min(timerMillis, watermarkMillis + (pendingNetworks > 0 ? 1 : 0)));
        return change instanceof Change.OfSession && change.applyAtMillis() == watermarkMillis ? null : change;
    }

    private void take(RegionState region, Change change) {
        if (change instanceof Change.OfSession && !region.windows.started()) {
            region.windows.startAt(change.applyAtMillis());
        }
        pending.removePeeked();
        if (region.windows.started()) {
            region.clockMillis = Math.max(region.clockMillis, change.applyAtMillis());
        }
        if (change instanceof Change.OfSession session) {
            SessionChange.apply(region, session);
        } else if (change instanceof Change.OfNetwork network) {
            pendingNetworks--;
            NetworkChange.apply(region, network.version().network());
        }
    }

    private void closeWindow(RegionState region, long watermarkMillis) {
        long longestSilence = region.windows.anyClosed() ? LONGEST_SILENCE_MILLIS : LONGEST_FIRST_SILENCE_MILLIS;
        region.windows.close();
        Change next = pending.peekBefore(watermarkMillis);
        long silentUntil = next == null ? watermarkMillis : next.applyAtMillis();
        if (!settings.holdsClock() && silentUntil - region.clockMillis > longestSilence) {
            region.windows.startAt(silentUntil);
        }
    }

    private void prefetch(List<Change> changes) {
        requireNonNull(state).roster.prefetch(changes);
    }

    private RegionState stateAt(long wallMillis) {
        RegionState region = requireNonNull(state, "the region has no network yet");
        region.wallMillis = wallMillis;
        return region;
    }

    public void write(BinaryOut out) {
        out.number(scriptedDone)
                .each(pending.items(), change -> change.write(out))
                .flag(state != null);
        if (state != null) {
            NetworkCodec.write(new NetworkVersion(state.networkVersion, null, state.network(), List.of()), out);
            state.write(out);
        }
    }

    /** Fills a new region with what {@link #write} wrote. */
    public void read(BinaryIn in) {
        scriptedDone = in.integer();
        IntStream.range(0, scriptedDone).forEach(done -> script.pollFirst());
        in.each(() -> hold(Change.read(in)));
        if (in.flag()) {
            NetworkVersion version = NetworkCodec.read(in);
            state = new RegionState(new NetworkIndex(version.network()), List.of(), settings, output);
            state.networkVersion = version.version();
            state.read(in);
        }
    }
}
