package io.reanchor.cli.local;

import io.reanchor.cli.NamedValues;
import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.cli.service.LogOptions;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs a lasting local broker and registry. */
@Command(
        name = "broker",
        description = "Runs a single Kafka broker and a schema registry on loopback, with no Docker. Their data lasts.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor broker",
            "  reanchor broker --data /var/lib/reanchor --kafka-port 19092 --registry-port 18081"
        })
public final class BrokerCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            defaultValue = "reanchor-data",
            description = "Where topics and schemas stay.")
    private Path data;

    @Option(
            names = "--kafka-port",
            paramLabel = "PORT",
            defaultValue = "9092",
            description = "Kafka's port; 0 takes a free one.")
    private int kafkaPort;

    @Option(
            names = "--registry-port",
            paramLabel = "PORT",
            defaultValue = "8081",
            description = "The registry's port; 0 takes a free one.")
    private int registryPort;

    @HelpSection(Heading.KAFKA)
    @Option(
            names = "--broker-setting",
            paramLabel = NamedValues.LABEL,
            description = "Any setting of Kafka's broker. Repeatable.")
    private @Nullable List<String> settings;

    @Mixin
    private LogOptions log;

    @Override
    public Integer call() throws InterruptedException {
        log.apply();
        try (LocalCluster local =
                LocalCluster.lasting(data, kafkaPort, registryPort, NamedValues.parse("--broker-setting", settings))) {
            PrintWriter out = spec.commandLine().getOut();
            out.println("Kafka:           " + local.bootstrapServers());
            out.println("Schema registry: " + local.registryUrl());
            out.println("Data:            " + data.toAbsolutePath());
            out.println("Ready. Ctrl-C stops both.");
            out.flush();
            Thread.currentThread().join();
        }
        return 0;
    }
}
