package io.reanchor.cli.settings;

import java.util.List;

/**
 * A value for an option, from somewhere other than the command line.
 *
 * @param option the option's longest name, with its dashes
 * @param origin where it was written, for messages
 */
record Setting(String option, List<String> values, String origin) {}
