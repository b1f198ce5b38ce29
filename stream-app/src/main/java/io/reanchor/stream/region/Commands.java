package io.reanchor.stream.region;

import io.reanchor.avro.CommandResult;
import io.reanchor.avro.CommandType;
import io.reanchor.avro.Mode;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.Purpose;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Weights;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.policy.PolicySettings;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Carries out operators' commands on one region. Each gets exactly one result, and a repeat changes nothing. */
final class Commands {
    private static final int REMEMBERED_IDS = 256;

    private final RegionParts region;
    private final Controls controls;
    private final LivePlacement placement;
    private final Requests requests;
    private final PlanLoop plans;
    private final ReanchorLoop reanchoring;
    private final Reports reports;
    private final LinkedHashSet<String> recentIds = new LinkedHashSet<>();

    Commands(RegionParts region, Requests requests, PlanLoop plans, ReanchorLoop reanchoring, Reports reports) {
        this.reports = reports;
        this.region = region;
        controls = region.controls();
        placement = region.placement();
        this.requests = requests;
        this.plans = plans;
        this.reanchoring = reanchoring;
    }

    void execute(OperatorCommand command) {
        if (!recentIds.add(command.getId())) {
            return;
        }
        if (recentIds.size() > REMEMBERED_IDS) {
            recentIds.remove(recentIds.iterator().next());
        }
        Outcome outcome = outcomeOf(command);
        region.output()
                .commandResult(CommandResult.newBuilder()
                        .setRegion(placement.region())
                        .setCommandId(command.getId())
                        .setTime(Instant.ofEpochMilli(region.clock().timeMillis()))
                        .setAccepted(outcome.accepted())
                        .setReason(outcome.reason())
                        .setRequestId(outcome.requestId())
                        .build());
    }

    private Outcome outcomeOf(OperatorCommand command) {
        for (String site : command.getSites()) {
            if (placement.index().site(site) == NetworkIndex.NONE
                    && !placement.drainedSites().contains(site)) {
                return Outcome.refused(placement.region() + " has no site '" + site + "'.");
            }
        }
        return switch (command.getType()) {
            case set_mode -> setMode(command.getMode());
            case pause, resume -> {
                controls.setPaused(command.getType() == CommandType.pause);
                reanchoring.reconsider();
                yield Outcome.done(
                        controls.paused()
                                ? "The region asks for no plans by itself, and re-anchors no session."
                                : "The scheduler runs.");
            }
            case reconfigure -> reconfigure(command.getWho());
            case drain, undrain -> drain(command);
            case approve, reject -> decide(command);
            case what_if -> whatIf(command);
            case set_policy -> setPolicy(command);
            case measured -> reports.measured(Objects.requireNonNullElse(command.getMeasurements(), List.of()));
            case forget_measurements -> reports.forgetMeasurements();
            case report_upfs -> reports.upfs(Objects.requireNonNullElse(command.getUpfs(), List.of()));
            case report_failure -> reports.failure(command.getStep());
            case unknown -> Outcome.refused("This version of Reanchor does not know the command.");
        };
    }

    private Outcome setMode(@Nullable Mode mode) {
        if (mode == null || mode == Mode.unknown) {
            return Outcome.refused("set_mode needs a mode: auto, approve or dry_run.");
        }
        controls.setMode(mode);
        reanchoring.reconsider();
        return Outcome.done("The mode is " + mode.name().replace('_', '-') + ".");
    }

    private Outcome setPolicy(OperatorCommand command) {
        String text = command.getPolicy() == null ? null : command.getPolicy().strip();
        PolicySettings settings;
        try {
            settings = RegionPolicy.of(text, region.settings().policy());
        } catch (BadInputException e) {
            return Outcome.refused(String.valueOf(e.getMessage()));
        }
        controls.setOwnPolicy(text);
        if (!settings.equals(region.policy().settings())) {
            plans.switchPolicy(settings, command.getWho());
        }
        return Outcome.done(
                text != null
                        ? "The policy is " + text + "."
                        : "The policy is " + settings.shortName() + ", as the stream-app's flags say.");
    }

    private Outcome reconfigure(String who) {
        String busy = requests.busy(Purpose.operator);
        if (busy != null) {
            return Outcome.refused(busy);
        }
        if (placement.usage().sessions() == 0 && placement.usage().running().isEmpty()) {
            return Outcome.refused("The region has no session and no instance.");
        }
        Ticket request = plans.ask(Purpose.operator, who + " asked for a reconfiguration.", who);
        return new Outcome(true, "A plan has been asked for.", request.id());
    }

    private Outcome drain(OperatorCommand command) {
        if (command.getSites().isEmpty()) {
            return Outcome.refused(command.getType() + " needs a site.");
        }
        String sites = String.join(", ", command.getSites());
        boolean drain = command.getType() == CommandType.drain;
        boolean fresh = !placement.drainedSites().containsAll(command.getSites());
        placement.setDrained(command.getSites(), drain);
        if (!drain) {
            plans.roomMayHaveGrown();
            reanchoring.reconsider();
            return Outcome.done("Plans may use " + sites + " again.");
        }
        if (fresh) {
            requests.supersede(command.getWho() + " drained " + sites + ", which the plan may use.");
        }
        if (!placement.drainedSitesInUse() || requests.busy(Purpose.drain) != null) {
            return Outcome.done("Plans will leave " + sites + " empty.");
        }
        Ticket request = plans.ask(Purpose.drain, command.getWho() + " drained " + sites + ".", command.getWho());
        return new Outcome(true, "A plan that empties " + sites + " has been asked for.", request.id());
    }

    private Outcome decide(OperatorCommand command) {
        Long requestId = command.getRequestId();
        if (requestId == null) {
            return Outcome.refused(command.getType() + " needs the plan's requestId.");
        }
        if (!requests.awaitsApproval(requestId)) {
            return new Outcome(
                    false,
                    "Plan " + requestId
                            + " is not waiting for approval: it is not ready, has been decided, or has gone stale.",
                    requestId);
        }
        if (command.getType() == CommandType.reject) {
            String comment = command.getComment();
            requests.giveUp(
                    PlanState.refused,
                    command.getWho() + " rejected the plan"
                            + (comment == null || comment.isBlank() ? "." : ": " + comment),
                    command.getWho());
            return new Outcome(true, "Plan " + requestId + " is rejected.", requestId);
        }
        if (controls.mode() == Mode.dry_run) {
            return new Outcome(false, "The region is in a dry run, where no plan is applied.", requestId);
        }
        String harm = plans.approve(command.getWho());
        return new Outcome(
                harm == null,
                "Plan " + requestId + (harm == null ? " has taken effect." : " is withdrawn. " + harm),
                requestId);
    }

    private Outcome whatIf(OperatorCommand command) {
        Weights weights;
        try {
            weights = command.getWeights() == null ? region.settings().weights() : Weights.of(command.getWeights());
        } catch (BadInputException e) {
            return Outcome.refused(String.valueOf(e.getMessage()));
        }
        Ticket request = plans.askWhatIf(command.getSites(), weights, command.getWho());
        return new Outcome(true, "The what-if has been asked for.", request.id());
    }

    void write(BinaryOut out) {
        out.texts(recentIds);
    }

    void read(BinaryIn in) {
        recentIds.addAll(in.texts());
    }
}
