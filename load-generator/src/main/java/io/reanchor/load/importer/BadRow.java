package io.reanchor.load.importer;

/** A row that cannot be used. Rows with one reason are counted together. */
final class BadRow extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final String reason;
    final String value;
    /** Whether the row says nothing new, so that the result is the same without it. */
    final boolean harmless;

    BadRow(String reason, String value) {
        this(reason, value, false);
    }

    private BadRow(String reason, String value, boolean harmless) {
        super(reason, null, false, false);
        this.reason = reason;
        this.value = value;
        this.harmless = harmless;
    }

    static BadRow harmless(String reason, String value) {
        return new BadRow(reason, value, true);
    }
}
