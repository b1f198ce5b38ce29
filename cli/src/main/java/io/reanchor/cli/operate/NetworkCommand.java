package io.reanchor.cli.operate;

import picocli.CommandLine.Command;

/** Groups the commands on networks. */
@Command(
        name = "network",
        description = "Publishes networks to a running deployment.",
        subcommands = NetworkApplyCommand.class,
        footerHeading = "%nExamples:%n",
        footer = "  reanchor network apply city.json")
public final class NetworkCommand {}
