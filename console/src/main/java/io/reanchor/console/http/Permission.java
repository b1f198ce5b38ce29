package io.reanchor.console.http;

import java.util.Locale;

/** What a token may allow. */
public enum Permission {
    /** See everything. */
    READ,
    /** Give commands. Its token may also read and ingest. */
    OPERATE,
    /** Post events, and nothing else. */
    INGEST;

    String option() {
        return "--" + name().toLowerCase(Locale.ROOT) + "-token";
    }
}
