package io.reanchor.stream.region;

import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.order.Change;
import io.reanchor.stream.order.Timeline;
import io.reanchor.stream.policy.Decision;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Counts what happens in the open window, and at its end decides whether to ask for a plan and says why. */
final class Windows {
    private final RegionState region;
    private long startMillis = Timeline.NO_TIME;
    private boolean anyClosed;
    private long events;
    private long lateEvents;
    private long ignoredEvents;
    private boolean reconfigure;
    private @Nullable Ticket lastRequest;

    /** Why a plan was asked for in the middle of the window. */
    private String earlierReason = "";

    Windows(RegionState region) {
        this.region = region;
    }

    boolean started() {
        return startMillis != Timeline.NO_TIME;
    }

    boolean anyClosed() {
        return anyClosed;
    }

    /** Opens the window that holds this time. */
    void startAt(long timeMillis) {
        startMillis = region.settings.windowStart(timeMillis);
        region.clockMillis = Math.max(region.clockMillis, startMillis);
        region.policy.started(startMillis);
    }

    long endMillis() {
        return region.settings.windowStart(startMillis) + region.settings.windowMillis();
    }

    void count(Change.OfSession change) {
        if (!anyClosed && change.applyAtMillis() < startMillis) {
            return; // The sessions of a start placement are no events of the first window.
        }
        if (change.kind() == Change.Kind.IGNORE || change.kind() == Change.Kind.REOPEN) {
            ignoredEvents++;
        } else {
            events++;
        }
        if (anyClosed && change.timeMillis() < startMillis) {
            lateEvents++;
        }
    }

    void requested(Ticket request, String reason) {
        lastRequest = request;
        reconfigure |= Ticket.reconfigures(request.purpose());
        earlierReason = reason;
    }

    void close() {
        long end = endMillis();
        Books books = region.roster.books();
        QosWindow window = new QosWindow();
        window.setRegion(region.name());
        window.setWindowStart(Instant.ofEpochMilli(startMillis));
        window.setWindowEnd(Instant.ofEpochMilli(end));
        window.setNetworkVersion(region.networkVersion);
        window.setSessions(books.sessions());
        window.setViolations(books.violations());
        window.setWaiting(books.waiting());
        window.setUnserved(books.unserved());
        window.setTheta(region.theta());
        window.setEvents(events);
        window.setLateEvents(lateEvents);
        window.setIgnoredEvents(ignoredEvents);
        window.setInstances(books.running().size());
        window.setActiveSites((int) books.activeSites().count());
        window.setStandingCost(books.standingCost());
        window.setScheduler(region.settings.policy().scheduler().toString());

        region.policy.observe(region.roster.sessions());
        Decision decision = books.running().isEmpty()
                ? new Decision(false, "No instance runs.", null, null)
                : region.policy.decide(end, region.roster.sessions(), books.violations());
        String before = earlierReason.isEmpty() ? "" : earlierReason + " ";
        window.setReason(before + act(decision, books));
        window.setRule(decision.rule());
        window.setForecast(decision.forecast());
        window.setReconfigure(reconfigure);
        window.setRequestId(lastRequest == null ? null : lastRequest.id());
        window.setPurpose(lastRequest == null ? null : lastRequest.purpose());
        region.output.window(window);

        startMillis = end;
        anyClosed = true;
        events = 0;
        lateEvents = 0;
        ignoredEvents = 0;
        reconfigure = false;
        lastRequest = null;
        earlierReason = "";
        region.reportStatus();
    }

    private record Wish(Purpose purpose, String reason) {}

    /** Asks for the most pressing plan that nothing forbids, and returns the reason for acting or waiting. */
    private String act(Decision decision, Books books) {
        String refusal = null;
        for (Wish wish : wishes(decision, books)) {
            String objection = region.planning.objection(wish.purpose());
            if (objection == null) {
                String reason = refusal == null ? wish.reason() : refusal + " " + wish.reason();
                region.planning.request(wish.purpose(), reason);
                if (decision.reconfigure() && Ticket.reconfigures(wish.purpose())) {
                    region.policy.requested(region.clockMillis);
                }
                return reason;
            }
            if (refusal == null) {
                refusal = wish.reason() + " " + objection;
            }
        }
        return refusal != null ? refusal : decision.reason();
    }

    private List<Wish> wishes(Decision decision, Books books) {
        List<Wish> wishes = new ArrayList<>();
        if (books.inOutage() > 0) {
            wishes.add(new Wish(Purpose.failure, "A failure cuts off " + Sentences.sessions(books.inOutage()) + "."));
        } else if (region.needsRepair) {
            wishes.add(new Wish(Purpose.failure, "The network has no room for what runs."));
        } else if (region.roster.drainedSitesInUse()) {
            wishes.add(new Wish(Purpose.drain, "A drained site still runs instances."));
        } else if (decision.reconfigure()) {
            wishes.add(new Wish(Purpose.scheduled, decision.reason()));
        }
        int placeless = books.waiting() + (region.mayHaveMoreRoom ? books.unserved() : 0);
        if (placeless > 0) {
            Purpose purpose = books.running().isEmpty() ? Purpose.first_placement : Purpose.admission;
            wishes.add(new Wish(
                    purpose, decision.reason() + " A place is needed for " + Sentences.sessions(placeless) + "."));
        }
        return wishes;
    }

    void write(BinaryOut out) {
        out.number(startMillis)
                .flag(anyClosed)
                .number(events)
                .number(lateEvents)
                .number(ignoredEvents);
        out.flag(reconfigure).text(earlierReason).flag(lastRequest != null);
        if (lastRequest != null) {
            lastRequest.write(out);
        }
    }

    void read(BinaryIn in) {
        startMillis = in.number();
        anyClosed = in.flag();
        events = in.number();
        lateEvents = in.number();
        ignoredEvents = in.number();
        reconfigure = in.flag();
        earlierReason = in.text();
        lastRequest = in.flag() ? Ticket.read(in) : null;
    }
}
