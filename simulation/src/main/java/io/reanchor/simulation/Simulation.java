package io.reanchor.simulation;

import io.reanchor.load.Feed;
import io.reanchor.load.Timing;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Problem;
import io.reanchor.solver.SolveOptions;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.region.RegionSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Plays a log or a scenario through the pipeline's own logic, with no broker. A run gives the same windows and plans
 * as {@code reanchor replay}, every time. A simulation never changes: each {@code with} method returns a new one.
 *
 * <pre>{@code
 * Simulation day = Simulation.of(Feed.of(Path.of("events.jsonl"), List.of(NetworkFile.read(Path.of("network.json")))));
 * Totals totals = day.run(NamedPolicy.of("forecast+anticipate")).totals();
 * }</pre>
 */
public final class Simulation {
    /** Policies that are played together share the reading of the events, but all hold their sessions at once. */
    private static final int MOST_PLAYED_TOGETHER = 4;

    private final LongFunction<Feed> feeds;
    private DeviceSettings devices = DeviceSettings.DEFAULTS;
    private @Nullable RegionSettings regions;
    private SolveOptions solving = SolveOptions.DEFAULT;
    private int seeds = 1;
    private int threads = Runtime.getRuntime().availableProcessors();
    private boolean keepsPlans = true;
    private Consumer<Duration> progress = played -> {};

    private Simulation(LongFunction<Feed> feeds) {
        this.feeds = feeds;
    }

    public static Simulation of(Feed feed) {
        return new Simulation(seed -> feed);
    }

    /** With a feed for each seed, such as a scenario whose crowd the seed sets. */
    public static Simulation ofSeeds(LongFunction<Feed> feeds) {
        return new Simulation(feeds);
    }

    /** Sets the grace for events out of order, and how long a silent device is remembered. */
    public Simulation withDevices(DeviceSettings settings) {
        return changed(copy -> copy.devices = settings);
    }

    /**
     * Sets the window, the cost weights and the plan delay. The policy in these settings plays no part. Without this,
     * they are the defaults, with the weights of the feed's start if it has one.
     */
    public Simulation withRegions(RegionSettings settings) {
        require(
                settings.holdsClock() && settings.windowMillis() > 0,
                "A simulation needs a window and the replay clock.");
        return changed(copy -> copy.regions = settings);
    }

    /** Sets the first seed and the solvers' limits. A time limit plays no part, so that runs repeat. */
    public Simulation withSolving(SolveOptions options) {
        return changed(copy -> copy.solving = options);
    }

    /** Has {@link #compare} run each policy on this many seeds, counted from the first. */
    public Simulation withSeeds(int count) {
        require(count >= 1, "A simulation needs at least one seed.");
        return changed(copy -> copy.seeds = count);
    }

    /** Sets how many runs go on at once, by default one for each core. It changes no result. */
    public Simulation withThreads(int count) {
        require(count >= 1, "A simulation needs at least one thread.");
        return changed(copy -> copy.threads = count);
    }

    /** Leaves {@link RunResult#plans} empty, which saves memory: each plan lists every session. */
    public Simulation withoutPlans() {
        return changed(copy -> copy.keepsPlans = false);
    }

    /** The listener hears, often and from any thread, how much event time all runs together have played. */
    public Simulation withProgress(Consumer<Duration> listener) {
        return changed(copy -> copy.progress = listener);
    }

    /** Runs one policy on the first seed. Fails with a {@link BadInputException} if the feed cannot be read. */
    public RunResult run(NamedPolicy policy) {
        return play(List.of(policy), solving.seed(), new AtomicLong()).get(0);
    }

    /** Runs every policy on every seed. The results are in order of seed, and within a seed in that of the policies. */
    public List<RunResult> compare(List<NamedPolicy> policies) {
        return compare(policies, result -> result);
    }

    /** The same, keeping only what {@code digest} makes of each result. Any thread may call that. */
    public <T> List<T> compare(List<NamedPolicy> policies, Function<RunResult, T> digest) {
        int together = (int) Math.max(1, Math.min(MOST_PLAYED_TOGETHER, (long) policies.size() * seeds / threads));
        AtomicLong playedMillis = new AtomicLong();
        ExecutorService executor = Executors.newFixedThreadPool(threads, Simulation::daemon);
        try {
            List<Future<List<T>>> groups = new ArrayList<>();
            LongStream.range(0, seeds).map(offset -> solving.seed() + offset).forEach(seed -> {
                for (int from = 0; from < policies.size(); from += together) {
                    List<NamedPolicy> some = policies.subList(from, Math.min(policies.size(), from + together));
                    groups.add(executor.submit(() ->
                            play(some, seed, playedMillis).stream().map(digest).toList()));
                }
            });
            return groups.stream().flatMap(group -> await(group).stream()).toList();
        } finally {
            executor.shutdownNow();
        }
    }

    private List<RunResult> play(List<NamedPolicy> policies, long seed, AtomicLong playedMillis) {
        Feed feed = feeds.apply(seed);
        RegionSettings settings = regions != null ? regions : defaultsFor(feed.start());
        List<PolicyRun> runs = policies.stream()
                .map(policy -> new PolicyRun(policy, settings, solving.withSeed(seed), keepsPlans))
                .toList();
        Timing timing =
                Timing.flatOut(Duration.ofMillis(settings.windowMillis()), Duration.ofMillis(devices.graceMillis()));
        AtomicLong ownMillis = new AtomicLong();
        RefusedEvents refused = Playback.play(
                feed,
                devices,
                timing,
                runs,
                reached -> progress.accept(Duration.ofMillis(
                        playedMillis.addAndGet(runs.size() * (reached - ownMillis.getAndSet(reached))))));
        return runs.stream().map(run -> run.result(refused)).toList();
    }

    private static RegionSettings defaultsFor(@Nullable Problem start) {
        return start == null ? RegionSettings.DEFAULTS : RegionSettings.DEFAULTS.withWeights(start.weights());
    }

    private Simulation changed(Consumer<Simulation> change) {
        Simulation copy = new Simulation(feeds);
        copy.devices = devices;
        copy.regions = regions;
        copy.solving = solving;
        copy.seeds = seeds;
        copy.threads = threads;
        copy.keepsPlans = keepsPlans;
        copy.progress = progress;
        change.accept(copy);
        return copy;
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new BadInputException(message);
        }
    }

    private static <T> T await(Future<T> work) {
        try {
            return work.get();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        }
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "simulation");
        thread.setDaemon(true);
        return thread;
    }
}
