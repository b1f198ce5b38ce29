package io.reanchor.model.file;

/** How much the readers take. Each limit is far above real use; docs/files.md lists them. */
public final class Limits {
    /** One line of a log or a table, or one string of a document. */
    public static final int LINE_CHARS = 1 << 20;

    public static final int ID_CHARS = 256;
    public static final int NESTING = 64;
    public static final int SITES = 5_000;
    public static final int CELLS = 200_000;
    public static final int SESSIONS = 5_000_000;

    static final long JSON_CHARS = 1L << 30;
    static final int YAML_CHARS = 32 << 20;
    /** The values of a document, its sessions and actions aside. */
    static final int VALUES = 5_000_000;

    static final int ROLES = 64;
    static final int CHAIN_FUNCTIONS = 16;
    static final int PATHS_PER_PAIR = 16;

    // These keep every sum over a region inside a long.
    static final long CPU = 1_000_000;
    static final long MBPS = 1_000_000_000;
    public static final long DELAY_MICROS = 10_000_000;
    static final long BUDGET_MICROS = 1_000_000_000;
    static final long COST = 1_000_000_000;

    private Limits() {}

    /** The most items of a list, by its key and depth. A network's lists are at depth 1, or 2 inside a problem. */
    static int itemsOf(String key, int depth) {
        return switch (depth <= 2 ? Spelling.plain(key) : "") {
            case "sites" -> SITES;
            case "cells" -> CELLS;
            default -> Integer.MAX_VALUE;
        };
    }

    static String tooManyItems(String key, int most) {
        return Spelling.printable(key) + " has more than the limit of " + most + " items";
    }
}
