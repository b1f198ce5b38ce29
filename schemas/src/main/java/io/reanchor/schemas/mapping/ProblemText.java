package io.reanchor.schemas.mapping;

import io.reanchor.model.Problem;

/** The JSON inside a network's or a request's parts. */
final class ProblemText {
    private ProblemText() {}

    static String of(Problem problem) {
        throw new UnsupportedOperationException("Problem files are not readable yet");
    }

    static Problem parse(String json, String source) {
        throw new UnsupportedOperationException("Problem files are not readable yet");
    }
}
