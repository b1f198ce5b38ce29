package io.reanchor.stream.region;

import io.reanchor.avro.ActionKind;
import io.reanchor.avro.ActionStep;
import io.reanchor.avro.Measurement;
import io.reanchor.avro.Upf;
import io.reanchor.model.file.EventRules;
import io.reanchor.model.file.Limits;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.Times;
import io.reanchor.model.internal.IpAddress;
import io.reanchor.model.internal.LinkOrSite;
import io.reanchor.model.route.NetworkIndex;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks and answers the commands that tell a region what is so: measurements, running UPFs and failed steps. */
final class Reports {
    private static final int NAMED = 5;

    private final LivePlacement placement;
    private final NetworkChanges networks;
    private final Corrections corrections;

    Reports(LivePlacement placement, NetworkChanges networks, Corrections corrections) {
        this.placement = placement;
        this.networks = networks;
        this.corrections = corrections;
    }

    Outcome measured(List<Measurement> measurements) {
        for (Measurement each : measurements) {
            Double delay = each.getDelayUs();
            if (delay != null && !(delay >= 0 && delay <= Limits.DELAY_MICROS)) {
                return Outcome.refused("A delay must be from 0 to " + Limits.DELAY_MICROS + " us, not " + delay + ".");
            }
        }
        if (!networks.measure(measurements)) {
            return Outcome.done("The network is as measured already.");
        }
        String changes =
                measurements.stream().limit(NAMED).map(Reports::described).collect(Collectors.joining("; "));
        String more = measurements.size() > NAMED ? "; and " + (measurements.size() - NAMED) + " more" : "";
        return Outcome.done("In version " + placement.networkVersion() + " of the network, " + changes + more + ".");
    }

    private static String described(Measurement measurement) {
        LinkOrSite target = new LinkOrSite(measurement.getA(), measurement.getB());
        Double delay = measurement.getDelayUs();
        if (!measurement.getUp()) {
            return target + " is down";
        }
        return delay == null ? target + " is up" : target + " takes " + Math.round(delay) + " us";
    }

    Outcome forgetMeasurements() {
        return Outcome.done(
                networks.forgetMeasurements()
                        ? "Version " + placement.networkVersion() + " of the network is as it was published."
                        : "The network is as it was published already.");
    }

    Outcome upfs(List<Upf> upfs) {
        for (Upf upf : upfs) {
            String fault = fault(upf.getId(), upf.getRole(), upf.getSite());
            if (fault == null && upf.getAddress() != null && IpAddress.canonical(upf.getAddress()) == null) {
                fault = Spelling.quoted(upf.getAddress()) + " is no IP address.";
            }
            if (fault != null) {
                return Outcome.refused(fault);
            }
        }
        corrections.upfsRun(upfs);
        int running = placement.usage().running().size();
        return Outcome.done(running + (running == 1 ? " instance runs." : " instances run."));
    }

    Outcome failure(@Nullable ActionStep step) {
        if (step == null || step.getKind() == ActionKind.unknown) {
            return Outcome.refused("report_failure needs the step that failed.");
        }
        String fault = switch (step.getKind()) {
            case deploy_instance, retire_instance -> fault(step.getInstance(), step.getRole(), step.getSite());
            case migrate_instance -> fault(step.getInstance(), step.getRole(), step.getFromSite());
            case open_site, close_site -> siteFault(step.getSite());
            default -> step.getSessions().isEmpty() ? "The step names no session." : null;
        };
        return fault != null
                ? Outcome.refused(fault)
                : Outcome.done(
                        "The step counts as not carried out from " + Times.format(corrections.stepFailed(step)) + "."
                                + (Corrections.placesInstances(step)
                                        ? " Its site then takes no new instance for ten minutes."
                                        : ""));
    }

    private @Nullable String fault(@Nullable String id, @Nullable String role, @Nullable String site) {
        String idFault = id == null ? "is missing" : EventRules.idFault(id);
        if (idFault != null) {
            return "An instance's id " + idFault + ".";
        }
        return role == null || placement.index().role(role) == NetworkIndex.NONE
                ? lacks("role", role)
                : siteFault(site);
    }

    private @Nullable String siteFault(@Nullable String site) {
        return site == null || placement.index().site(site) == NetworkIndex.NONE ? lacks("site", site) : null;
    }

    private String lacks(String what, @Nullable String name) {
        return name == null
                ? "The " + what + " is missing."
                : placement.region() + " has no " + what + " " + Spelling.quoted(name) + ".";
    }
}
