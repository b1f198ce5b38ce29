package io.reanchor.load.importer;

/** A row that is dropped. Rows with one reason are counted together. */
final class BadRow extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final String reason;
    final String value;

    BadRow(String reason, String value) {
        super(reason, null, false, false);
        this.reason = reason;
        this.value = value;
    }
}
