package io.reanchor.cli.service;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import java.util.List;
import java.util.Locale;
import picocli.CommandLine.Option;

/** How much a long-running command logs, to standard error. */
@HelpSection(Heading.SERVICE)
public final class LogOptions {
    /** Our level, and that of the libraries, which say far more at each. */
    enum Level {
        OFF("off"),
        ERROR("error"),
        WARN("error"),
        INFO("error"),
        DEBUG("info");

        private final String libraries;

        Level(String libraries) {
            this.libraries = libraries;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Option(
            names = "--log-level",
            paramLabel = "LEVEL",
            defaultValue = "info",
            description = "One of ${COMPLETION-CANDIDATES}. Below debug, Kafka logs only its errors.")
    private Level level;

    /** Holds for the loggers made from now on. A level set by a system property stays. */
    public void apply() {
        set("io.reanchor", level.toString());
        List.of("org.apache.kafka", "kafka", "io.javalin", "org.eclipse.jetty")
                .forEach(name -> set(name, level.libraries));
    }

    private static void set(String logger, String level) {
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log." + logger, level);
    }
}
