package io.reanchor.cli.console;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Approves or rejects a waiting plan. It exits with 0 only once the region has accepted the decision. */
public abstract sealed class DecisionCommand implements Callable<Integer> {
    @Command(
            name = "approve",
            description = "Applies a plan that waits for approval. A stale one is refused.",
            footerHeading = "%nExamples:%n",
            footer = {"  reanchor approve 7", "  reanchor approve paper-city 7 --comment 'change 4711'"})
    public static final class Approve extends DecisionCommand {
        Approve() {
            super("approve");
        }
    }

    @Command(
            name = "reject",
            description = "Discards a plan that waits for approval.",
            footerHeading = "%nExamples:%n",
            footer = {"  reanchor reject 7", "  reanchor reject paper-city 7 --comment 'not during the match'"})
    public static final class Reject extends DecisionCommand {
        Reject() {
            super("reject");
        }
    }

    private final String type;

    @Parameters(
            arity = "1..2",
            paramLabel = "[REGION] PLAN",
            hideParamSyntax = true,
            description = "The plan's number, after its region if there are several.")
    private List<String> target;

    @Mixin
    private CommandOptions command;

    @Mixin
    private ConsoleClient client;

    private DecisionCommand(String type) {
        this.type = type;
    }

    @Override
    public Integer call() {
        String plan = target.get(target.size() - 1);
        if (!plan.matches("\\d{1,18}")) {
            throw new BadInputException(
                    Spelling.quoted(plan) + " is not a plan's number. See 'reanchor plans --waiting'.");
        }
        String region = client.region(target.size() == 2 ? target.get(0) : null);
        return command.give(client, region, Map.of("type", type, "plan", Long.parseLong(plan)));
    }
}
