package io.reanchor.stream.region;

/** Pieces of the reasons that records carry. */
final class Sentences {
    private Sentences() {}

    static String sessions(int count) {
        return count + (count == 1 ? " session" : " sessions");
    }
}
