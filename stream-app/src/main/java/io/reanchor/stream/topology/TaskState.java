package io.reanchor.stream.topology;

import io.reanchor.stream.internal.Host;
import io.reanchor.stream.internal.Restores;
import io.reanchor.stream.internal.StopSignal;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * A task's journal, from its restore to the task's end. It is written out before each commit, and as a snapshot after
 * an upgrade and while the process stops. A processor cannot write when it is closed, because the last commit is then over.
 */
final class TaskState<M extends Journal.Machine> implements AutoCloseable {
    private final Restores.Restore<Journal<M>> restore;
    private final StopSignal stop;
    private final BeforeCommit.Hook hook;
    private @Nullable Journal<M> journal;

    /** {@code restoring} runs on another thread. */
    TaskState(
            Supplier<Journal<M>> restoring,
            List<String> topics,
            ProcessingContext context,
            BeforeCommit commits,
            Host host) {
        int partition = context.taskId().partition();
        restore = host.restores()
                .start(
                        topics.stream()
                                .map(topic -> new TopicPartition(topic, partition))
                                .collect(Collectors.toSet()),
                        restoring);
        stop = host.stop();
        hook = commits.hook(context, this::write);
        stop.expect(this);
    }

    boolean restored() {
        return restore.done();
    }

    /** Waits for the restore. */
    Journal<M> journal() {
        if (journal == null) {
            journal = restore.state();
        }
        return journal;
    }

    /** Call it once the machine has applied an input. */
    void afterInput() {
        hook.arm();
    }

    /** Call it a few times a second, between inputs. */
    void onTick() {
        journal().upgrade();
        if (write()) {
            stop.done(this);
        }
    }

    /** Returns whether the process is stopping, and the store therefore holds only a snapshot. */
    private boolean write() {
        boolean stopping = stop.raised();
        if (stopping) {
            journal().compact();
        }
        journal().flush();
        return stopping;
    }

    @Override
    public void close() {
        restore.close();
        hook.close();
        stop.done(this);
    }
}
