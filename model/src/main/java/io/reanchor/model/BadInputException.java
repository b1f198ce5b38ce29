package io.reanchor.model;

/** The user's input cannot be used. The message is shown as it is: it says what is wrong, where, and what to do. */
public class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
