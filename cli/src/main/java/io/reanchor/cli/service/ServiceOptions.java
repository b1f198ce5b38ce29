package io.reanchor.cli.service;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every long-running service. */
@HelpSection(Heading.SERVICE)
public final class ServiceOptions {
    @Option(
            names = "--health-port",
            paramLabel = "PORT",
            defaultValue = "0",
            description = "The port of /healthz, /readyz and /metrics; 0 takes a free one, which the log names.")
    private int port;

    @Option(
            names = "--health-host",
            paramLabel = "ADDRESS",
            defaultValue = "127.0.0.1",
            description = "The address that they listen on. In a container, take 0.0.0.0.")
    private String host;

    @Mixin
    private LogOptions log;

    /** Sets the log level and starts the health server. Call it before anything logs. */
    public Service start(String name) {
        log.apply();
        return new Service(name, host, port);
    }
}
