package io.reanchor.solver.worker;

import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.Request;
import java.util.function.BooleanSupplier;

/** The step from a request to its answer. It needs no broker, and several threads may call it at once. */
@FunctionalInterface
public interface Planner {
    /** A solver's failure is an answer too. Once {@code cancelled} holds, nobody wants the answer any more. */
    Answer answer(Request request, BooleanSupplier cancelled);

    default Answer answer(Request request) {
        return answer(request, () -> false);
    }
}
