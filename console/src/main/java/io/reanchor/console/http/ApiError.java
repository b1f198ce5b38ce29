package io.reanchor.console.http;

/** A request that gets an error status. The message is the {@code detail} of its problem document. */
final class ApiError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;

    ApiError(int status, String detail) {
        super(detail);
        this.status = status;
    }

    int status() {
        return status;
    }
}
