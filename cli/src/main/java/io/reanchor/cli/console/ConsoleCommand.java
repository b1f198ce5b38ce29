package io.reanchor.cli.console;

import io.reanchor.cli.ClusterOptions;
import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.cli.service.PartitionOptions;
import io.reanchor.cli.service.Service;
import io.reanchor.cli.service.ServiceOptions;
import io.reanchor.console.ConsoleService;
import io.reanchor.console.http.Listener;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.console.webhook.Endpoint;
import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import java.net.URI;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "console",
        description = "Serves the operator's page, the HTTP API and event ingest, and runs the webhook.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  reanchor console",
            "  REANCHOR_OPERATE_TOKEN=$(cat operate.token) reanchor console --host 0.0.0.0",
            "  reanchor console --services examples/services.yaml"
        })
public final class ConsoleCommand implements Callable<Integer> {
    @Mixin
    private ListenOptions listening;

    @HelpSection(Heading.WEBHOOK)
    @Option(
            names = "--webhook",
            paramLabel = "URL",
            description =
                    "Where to post each applied plan, and the re-anchorings and admissions of regions that re-anchor.")
    private @Nullable URI webhook;

    @HelpSection(Heading.WEBHOOK)
    @Option(names = "--webhook-admissions", description = "Post the admissions of all other regions too.")
    private boolean webhookAdmissions;

    @HelpSection(Heading.WEBHOOK)
    @Option(names = "--webhook-secret", paramLabel = "SECRET", description = "Signs the webhook's messages.")
    private @Nullable String webhookSecret;

    @Mixin
    private IngestOptions ingest;

    @Mixin
    private ClusterOptions connection;

    @Mixin
    private PartitionOptions partitions;

    @Mixin
    private ServiceOptions serving;

    @Override
    public Integer call() {
        Listener listener = listening.listener();
        Endpoint endpoint = endpoint();
        IngestRules rules = ingest.rules();
        try (Service service = serving.start("console")) {
            Cluster cluster = connection.cluster();
            partitions.ensureTopics(service, cluster);
            ConsoleService console = service.own(ConsoleService.start(cluster, listener, rules, endpoint));
            LoggerFactory.getLogger(ConsoleCommand.class).info("The console is at {}", console.url());
            service.readyWhen(console::ready);
            service.runUntil(console::failure);
        }
        return 0;
    }

    private @Nullable Endpoint endpoint() {
        if (webhook == null) {
            if (webhookAdmissions) {
                throw new BadInputException("--webhook-admissions needs --webhook.");
            }
            return null;
        }
        String secret = ListenOptions.given(webhookSecret)
                .orElseThrow(
                        () -> new BadInputException(
                                "--webhook needs a secret to sign with. Set REANCHOR_WEBHOOK_SECRET, or give --webhook-secret."));
        return new Endpoint(webhook, secret, webhookAdmissions);
    }
}
