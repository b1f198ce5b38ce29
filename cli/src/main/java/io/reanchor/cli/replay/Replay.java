package io.reanchor.cli.replay;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.reanchor.avro.QosWindow;
import io.reanchor.cli.Shutdown;
import io.reanchor.load.Feed;
import io.reanchor.load.Publisher;
import io.reanchor.load.Timing;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Times;
import io.reanchor.schemas.Cluster;
import io.reanchor.solver.worker.Planner;
import io.reanchor.stream.StreamSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** One run of a source through the real topology and worker, from empty topics to the files in the output folder. */
final class Replay implements AutoCloseable {
    private static final long MAX_WINDOWS = 1_000_000;
    private static final int REFUSALS_SHOWN = 3;

    private final Source source;
    private final StreamSettings settings;
    private final Feed.Span span;
    private final Path out;
    private final PlanFolder plans;
    private final Stage stage;
    private final Services services;

    Replay(Source source, StreamSettings settings, Planner planner, int threads, Path out, Supplier<Stage> stages) {
        this.source = source;
        this.settings = settings;
        this.out = out;
        span = source.span();
        long windows = (span.lastMillis() - span.firstMillis())
                / settings.region().windowMillis()
                * source.regions().size();
        if (windows > MAX_WINDOWS) {
            throw new BadInputException(source.name() + ": from " + Times.format(span.firstMillis()) + " to "
                    + Times.format(span.lastMillis()) + " makes " + windows + " windows; the most is " + MAX_WINDOWS
                    + ". Take a longer --window.");
        }
        plans = new PlanFolder(out);
        stage = stages.get();
        try {
            services = new Services(stage, settings, planner, threads, new SimpleMeterRegistry());
        } catch (RuntimeException e) {
            stage.close();
            throw e;
        }
    }

    /** The topics of this run. They last until it is closed. */
    Cluster cluster() {
        return stage.cluster();
    }

    /**
     * Plays the source to its end and writes the results. The pipeline goes on running until this is closed.
     *
     * @param speed seconds of the source in each real second, or {@link Timing#FLAT_OUT}. A paced run that gets a
     *     Ctrl-C writes the results so far.
     */
    Summary play(double speed, ProgressLine progress) {
        Timing timing = new Timing(
                Duration.ofMillis(settings.region().windowMillis()),
                Duration.ofMillis(settings.device().graceMillis()),
                speed,
                null);
        long end = timing.windowEnd(span.lastMillis());
        try (Results results = new Results(cluster(), source.regions(), plans, progress)) {
            BackPressure backPressure = new BackPressure(timing, results::slowestStartedMillis);
            FutureTask<Publisher.Progress> publishing =
                    new FutureTask<>(() -> source.publish(cluster(), timing, backPressure));
            Thread publisher = new Thread(publishing, "publisher");
            publisher.setDaemon(true);
            publisher.start();
            try (Shutdown.Guard ignored = Shutdown.guard(() -> publishing.cancel(true))) {
                while (!finished(publishing)
                        || !results.complete(end, settings.region().planDelayMillis())) {
                    if (speed != Timing.FLAT_OUT && Shutdown.begun()) {
                        break;
                    }
                    services.check();
                    results.poll();
                    progress.show(timing.windowStart(span.firstMillis()), results.closedUntilMillis(), end);
                }
            }
            results.drain();
            progress.finish();
            List<RefusedEvent> refusals = RefusedEvent.of(results.deadLetters, cluster(), source);
            if (refusals.size() >= span.events() + span.badLines() && !refusals.isEmpty()) {
                throw new BadInputException(
                        "Every event was refused. The first: " + refusals.get(0).describe());
            }
            refusals.stream().limit(REFUSALS_SHOWN).forEach(refusal -> progress.warn(refusal.describe()));
            long events = Shutdown.begun()
                    ? results.windows.stream().mapToLong(QosWindow::getEvents).sum()
                    : span.events();
            return RunFiles.write(out, source.name(), events, results, plans, refusals);
        }
    }

    /** Throws what the publisher threw. */
    private static boolean finished(Future<?> publishing) {
        try {
            return publishing.isDone() && !publishing.isCancelled() && publishing.get() != null;
        } catch (ExecutionException e) {
            throw new IllegalStateException("the events could not be published", e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        }
    }

    @Override
    public void close() {
        services.close();
        stage.close();
        plans.close();
    }
}
