package io.reanchor.stream.region;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.OperatorCommand;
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
    private final int format;
    private final RegionOutput output;
    private final Deque<ScriptedCommand> script;
    private final Timeline<Change> pending = new Timeline<>(Change::compare, this::prefetch);
    private int pendingNetworks;
    private int scriptedDone;

    /** Null until the first network has come. */
    private @Nullable RegionController state;

    public Region(RegionSettings settings, RegionOutput output) {
        this(settings, output, List.of());
    }

    /** The script holds this region's commands, in order. */
    public Region(RegionSettings settings, RegionOutput output, List<ScriptedCommand> script) {
        this(settings, output, script, BinaryOut.FORMAT);
    }

    /** A region that treats its inputs as the release with this format did. */
    public Region(RegionSettings settings, RegionOutput output, List<ScriptedCommand> script, int format) {
        this.format = format;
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
        NetworkVersion given = first.version();
        state = new RegionController(
                new NetworkVersion(1, null, given.network(), given.instances()), settings, format, output);
        state.clock().setWall(wallMillis);
        if (given.effectiveAt() != null) {
            state.startAt(first.applyAtMillis());
        }
        state.reportNetwork();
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
        stateAt(wallMillis).reply(reply);
    }

    /** The region must have a network. */
    public void command(OperatorCommand command, long wallMillis) {
        stateAt(wallMillis).execute(command);
    }

    /** Whether {@link #advance} would end a request that has passed its deadline. */
    public boolean overdue(long wallMillis) {
        return state != null && state.overdue(wallMillis);
    }

    /** When the request now being solved was made, by the wall clock. */
    public OptionalLong solvingSince() {
        Ticket open = state == null ? null : state.solving();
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
        RegionController region = stateAt(wallMillis);
        if (region.overdue(wallMillis)) {
            region.expireRequest();
        }
        int windowsClosed = 0;
        while (!(settings.holdsClock() && region.solving() != null)) {
            long windowEnd = region.windowEndMillis();
            long scripted =
                    script.isEmpty() ? Long.MAX_VALUE : script.getFirst().timeMillis();
            long timer = Math.min(windowEnd, Math.min(region.dueMillis(), scripted));
            long reanchor = region.reanchorMillis();
            Change change = nextChange(reanchor < timer ? reanchor + 1 : timer, watermarkMillis);
            if (change != null) {
                take(region, change);
                continue;
            }
            if (reanchor < Math.min(timer, watermarkMillis)) {
                region.advanceTo(reanchor);
                region.reanchor();
                continue;
            }
            if (region.started()) {
                region.advanceTo(Math.min(timer, watermarkMillis));
            }
            if (timer > watermarkMillis) {
                break;
            } else if (timer == windowEnd) {
                closeWindow(region, watermarkMillis);
                if (++windowsClosed == WINDOWS_PER_CALL) {
                    return true;
                }
            } else if (timer == region.dueMillis()) {
                region.onDue();
            } else {
                scriptedDone++;
                region.execute(script.removeFirst().command());
            }
        }
        return false;
    }

    /** A network goes before all else of its millisecond, so it need not wait for the watermark to pass that. */
    private @Nullable Change nextChange(long timerMillis, long watermarkMillis) {
        Change change = pending.peekBefore(Math.min(timerMillis, watermarkMillis + (pendingNetworks > 0 ? 1 : 0)));
        return change instanceof Change.OfSession && change.applyAtMillis() == watermarkMillis ? null : change;
    }

    private void take(RegionController region, Change change) {
        if (change instanceof Change.OfSession && !region.started()) {
            region.startAt(change.applyAtMillis());
        }
        pending.removePeeked();
        if (region.started()) {
            region.advanceTo(change.applyAtMillis());
        }
        if (change instanceof Change.OfSession session) {
            region.apply(session);
        } else if (change instanceof Change.OfNetwork network) {
            pendingNetworks--;
            region.changeNetwork(network.version().network());
        }
    }

    private void closeWindow(RegionController region, long watermarkMillis) {
        long longestSilence = region.anyWindowClosed() ? LONGEST_SILENCE_MILLIS : LONGEST_FIRST_SILENCE_MILLIS;
        region.closeWindow();
        Change next = pending.peekBefore(watermarkMillis);
        long silentUntil = next == null ? watermarkMillis : next.applyAtMillis();
        if (!settings.holdsClock() && silentUntil - region.clock().eventMillis() > longestSilence) {
            region.startAt(silentUntil);
        }
    }

    private void prefetch(List<Change> changes) {
        requireNonNull(state).prefetch(changes);
    }

    private RegionController stateAt(long wallMillis) {
        RegionController region = requireNonNull(state, "the region has no network yet");
        region.clock().setWall(wallMillis);
        return region;
    }

    public void write(BinaryOut out) {
        out.number(scriptedDone)
                .each(pending.items(), change -> change.write(out))
                .flag(state != null);
        if (state != null) {
            NetworkCodec.write(state.network(), out);
            state.write(out);
        }
    }

    /** Call it on a region that has just been read, if it was stored under other settings or in an older format. */
    public void carryOnFrom(int storedFormat) {
        if (state != null) {
            state.carryOnFrom(storedFormat);
        }
    }

    /** Fills a new region with what {@link #write} wrote. */
    public void read(BinaryIn in) {
        scriptedDone = in.integer();
        IntStream.range(0, scriptedDone).forEach(done -> script.pollFirst());
        in.each(() -> hold(Change.read(in)));
        if (in.flag()) {
            state = new RegionController(NetworkCodec.read(in), settings, format, output);
            state.read(in);
        }
    }
}
