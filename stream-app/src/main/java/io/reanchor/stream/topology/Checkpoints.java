package io.reanchor.stream.topology;

import io.reanchor.stream.internal.StopSignal;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/**
 * Decides when a task's journal is written out: its inputs before each commit, and a snapshot after an upgrade and
 * while the process stops. A processor cannot write when it is closed, because the last commit is then over.
 */
final class Checkpoints implements AutoCloseable {
    private final Journal<?> journal;
    private final StopSignal stop;
    private final BeforeCommit.Hook hook;

    Checkpoints(Journal<?> journal, ProcessingContext context, BeforeCommit commits, StopSignal stop) {
        this.journal = journal;
        this.stop = stop;
        hook = commits.hook(context, this::write);
        stop.expect(this);
    }

    /** Call it once the machine has applied an input. */
    void afterInput() {
        hook.arm();
    }

    /** Call it a few times a second, between inputs. */
    void onTick() {
        journal.upgrade();
        if (write()) {
            stop.done(this);
        }
    }

    /** Returns whether the process is stopping, and the store therefore holds only a snapshot. */
    private boolean write() {
        boolean stopping = stop.raised();
        if (stopping) {
            journal.compact();
        }
        journal.flush();
        return stopping;
    }

    @Override
    public void close() {
        hook.close();
        stop.done(this);
    }
}
