package io.reanchor.cli.operate;

import picocli.CommandLine.Command;

/** Groups the commands on dead letters. */
@Command(
        name = "dead-letters",
        description = "Lists the records that the pipeline refused, and sends them again.",
        subcommands = {DeadLettersListCommand.class, DeadLettersResendCommand.class},
        footerHeading = "%nExamples:%n",
        footer = {"  reanchor dead-letters list --since 1h", "  reanchor dead-letters resend --reason 'unknown cell'"})
public final class DeadLettersCommand {}
