package io.reanchor.solver.worker;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** A request being answered, and in the end the records to publish for it. */
final class Job {
    private final @Nullable String rivalOf;
    private final CompletableFuture<List<ProducerRecord<String, byte[]>>> outputs = new CompletableFuture<>();

    /** A newer request of the region {@code rivalOf} cancels it. */
    Job(@Nullable String rivalOf) {
        this.rivalOf = rivalOf;
    }

    @Nullable
    String rivalOf() {
        return rivalOf;
    }

    void finish(List<ProducerRecord<String, byte[]>> records) {
        outputs.complete(records);
    }

    /** For a fault of the worker, as opposed to a solver's. It reaches whoever asks for the outputs. */
    void fail(Throwable fault) {
        outputs.completeExceptionally(fault);
    }

    /** Ends it with nothing to publish, unless it has finished already. */
    void cancel() {
        finish(List.of());
    }

    boolean isFinished() {
        return outputs.isDone();
    }

    List<ProducerRecord<String, byte[]>> outputs() {
        try {
            return outputs.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
