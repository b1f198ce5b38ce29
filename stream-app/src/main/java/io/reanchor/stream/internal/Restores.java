package io.reanchor.stream.internal;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;

/**
 * The tasks of a process that are rebuilding their state. That happens beside the stream thread, which must go on
 * polling to keep its partitions, and meanwhile gets no record of theirs.
 */
public final class Restores {
    private final Executor threads;
    private final Set<Restore<?>> open = ConcurrentHashMap.newKeySet();

    Restores(Executor threads) {
        this.threads = threads;
    }

    /** One task's restore. Close it with the task. */
    public final class Restore<T> implements AutoCloseable {
        private final Set<TopicPartition> inputs;
        private final CompletableFuture<T> state;

        private Restore(Set<TopicPartition> inputs, Supplier<T> work) {
            this.inputs = inputs;
            state = CompletableFuture.supplyAsync(work, threads);
        }

        public boolean done() {
            return state.isDone();
        }

        /** Waits for the state, and throws what the restore threw. */
        public T state() {
            try {
                return state.join();
            } catch (CompletionException e) {
                throw e.getCause() instanceof RuntimeException cause ? cause : e;
            }
        }

        Set<TopicPartition> inputs() {
            return inputs;
        }

        boolean closed() {
            return !open.contains(this);
        }

        @Override
        public void close() {
            open.remove(this);
        }
    }

    public <T> Restore<T> start(Set<TopicPartition> inputs, Supplier<T> work) {
        Restore<T> restore = new Restore<>(inputs, work);
        open.add(restore);
        return restore;
    }

    public List<Restore<?>> underWay() {
        return open.stream().filter(restore -> !restore.done()).toList();
    }
}
