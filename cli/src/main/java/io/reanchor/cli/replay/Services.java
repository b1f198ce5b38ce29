package io.reanchor.cli.replay;

import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.cli.Shutdown;
import io.reanchor.solver.worker.Planner;
import io.reanchor.solver.worker.SolverWorker;
import io.reanchor.stream.StreamApp;
import io.reanchor.stream.StreamSettings;

/** The stream-app and a solver worker, running in this process. */
public final class Services implements AutoCloseable {
    private final StreamApp app;
    private final SolverWorker worker;
    private final Shutdown.Guard guard;

    public Services(Stage stage, StreamSettings settings, Planner planner, int threads, MeterRegistry meters) {
        app = new StreamApp(stage.cluster(), settings, threads, stage.stateDir(), meters);
        worker = SolverWorker.start(stage.cluster(), planner, threads, meters);
        guard = Shutdown.guard(() -> {
            worker.close();
            app.close();
        });
        app.start();
    }

    public boolean ready() {
        return app.ready() && worker.ready();
    }

    /** Throws if either has stopped for good. */
    public void check() {
        if (app.failure().isDone()) {
            throw new IllegalStateException(
                    "the stream-app stopped", app.failure().join());
        }
        worker.failure().ifPresent(failure -> {
            throw new IllegalStateException("the solver worker stopped", failure);
        });
    }

    @Override
    public void close() {
        guard.close();
    }
}
