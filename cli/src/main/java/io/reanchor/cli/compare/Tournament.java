package io.reanchor.cli.compare;

import io.reanchor.cli.PlannerOptions;
import io.reanchor.cli.stream.WindowOptions;
import io.reanchor.console.report.CompareReport;
import io.reanchor.console.report.Trial;
import io.reanchor.load.Feed;
import io.reanchor.load.Timing;
import io.reanchor.model.file.Spelling;
import io.reanchor.stream.policy.PolicySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Runs every contender on every seed. The results do not depend on the number of threads. */
final class Tournament {
    /** Contenders in one heat share the reading of the events, and all hold their sessions at once. */
    private static final int MOST_IN_A_HEAT = 4;

    private final LongFunction<Feed> feeds;
    private final WindowOptions windows;
    private final PlannerOptions planners;

    /** The entries are in the order of the contenders. */
    record Results(List<CompareReport.Entry> entries, List<String> warnings) {}

    private record Heat(List<Trial> trials, List<String> warnings) {}

    /** The function gives the feed of a seed. */
    Tournament(LongFunction<Feed> feeds, WindowOptions windows, PlannerOptions planners) {
        this.feeds = feeds;
        this.windows = windows;
        this.planners = planners;
    }

    /** Tells {@code progress} how many runs are done, each time that grows. */
    Results run(List<Contender> contenders, int seeds, int threads, LongConsumer progress) {
        int runs = contenders.size() * seeds;
        int heatSize = Math.max(1, Math.min(MOST_IN_A_HEAT, runs / threads));
        ExecutorService pool = Executors.newFixedThreadPool(threads, Tournament::daemon);
        try {
            List<Future<Heat>> heats = new ArrayList<>();
            LongStream.range(0, seeds).map(offset -> planners.seed() + offset).forEach(seed -> {
                for (int from = 0; from < contenders.size(); from += heatSize) {
                    List<Contender> some = contenders.subList(from, Math.min(contenders.size(), from + heatSize));
                    heats.add(pool.submit(() -> heat(some, seed)));
                }
            });
            List<Trial> trials = new ArrayList<>();
            Set<String> warnings = new LinkedHashSet<>();
            for (Future<Heat> future : heats) {
                Heat heat = await(future);
                trials.addAll(heat.trials());
                warnings.addAll(heat.warnings());
                progress.accept(trials.size());
            }
            return new Results(entries(contenders, trials), List.copyOf(warnings));
        } finally {
            pool.shutdownNow();
        }
    }

    private Heat heat(List<Contender> contenders, long seed) {
        Feed feed = feeds.apply(seed);
        List<Lane> lanes = contenders.stream()
                .map(each -> new Lane(
                        windows.region(each.options().settings(), feed.start()), planners.planner(each.solver(), seed)))
                .toList();
        List<String> warnings = new ArrayList<>();
        Playback.play(feed, windows.device(), timing(), lanes).warning().ifPresent(warnings::add);
        for (int i = 0; i < lanes.size(); i++) {
            String name = contenders.get(i).name();
            lanes.get(i)
                    .firstFailure()
                    .ifPresent(why -> warnings.add(Spelling.printable(name + " missed a plan. " + why)));
        }
        return new Heat(lanes.stream().map(lane -> lane.trial(seed)).toList(), warnings);
    }

    Timing timing() {
        return Timing.flatOut(
                Duration.ofMillis(windows.region(PolicySettings.DEFAULTS, null).windowMillis()),
                Duration.ofMillis(windows.device().graceMillis()));
    }

    /** The trials come seed by seed. */
    private static List<CompareReport.Entry> entries(List<Contender> contenders, List<Trial> trials) {
        return IntStream.range(0, contenders.size())
                .mapToObj(place -> new CompareReport.Entry(
                        contenders.get(place).name(),
                        contenders.get(place).family(),
                        contenders.get(place).swept(),
                        IntStream.iterate(place, run -> run < trials.size(), run -> run + contenders.size())
                                .mapToObj(trials::get)
                                .toList()))
                .toList();
    }

    private static Heat await(Future<Heat> heat) {
        try {
            return heat.get();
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
        Thread thread = new Thread(work, "compare");
        thread.setDaemon(true);
        return thread;
    }
}
