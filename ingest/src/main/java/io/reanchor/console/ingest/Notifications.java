package io.reanchor.console.ingest;

import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.file.EventRules;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads an AMF's {@code AmfEventNotification} and an SMF's {@code NsmfEventExposureNotification}. It insists on what
 * it needs and passes over the rest, as real cores leave out much that the schemas require.
 */
public final class Notifications {
    private static final long NTP_EPOCH_SECONDS = 2_208_988_800L;
    /** As Unix seconds this is the year 2071; as NTP seconds, 2001. */
    private static final long LEAST_NTP_SECONDS = 3_200_000_000L;

    /** The events of one body, and why each of its other reports made none. */
    public record Reading(List<Event> events, List<String> passedOver) {}

    private final IngestRules rules;
    private final CellDirectory cells;

    public Notifications(IngestRules rules, CellDirectory cells) {
        this.rules = rules;
        this.cells = cells;
    }

    /** A notification with no reports is valid: it may only synchronise subscriptions. */
    public Reading ofAmf(Field body) {
        Reading reading = new Reading(new ArrayList<>(), new ArrayList<>());
        Field reports = body.get("reportList");
        if (!reports.present()
                && Stream.of("notifyCorrelationId", "subsChangeNotifyCorrelationId", "eventSubsSyncInfo")
                        .anyMatch(name -> body.get(name).present())) {
            return reading;
        }
        for (Field report : some(reports)) {
            if (!report.get("type").text().equals("LOCATION_REPORT")) {
                reading.passedOver.add("an AMF event other than LOCATION_REPORT");
                continue;
            }
            long time = millis(report.get("timeStamp"));
            String device = device(report);
            String cell = cell(report.get("location"));
            if (cell == null) {
                reading.passedOver.add("a location with no NR or E-UTRA cell");
            } else {
                reading.events.add(checked(new Event.Moved(time, device, cell), report));
            }
        }
        return reading;
    }

    public Reading ofSmf(Field body) {
        Reading reading = new Reading(new ArrayList<>(), new ArrayList<>());
        for (Field report : some(body.get("eventNotifs"))) {
            String type = report.get("event").text();
            if (!type.equals("PDU_SES_EST") && !type.equals("PDU_SES_REL")) {
                reading.passedOver.add("an SMF event other than PDU_SES_EST and PDU_SES_REL");
                continue;
            }
            long time = millis(report.get("timeStamp"));
            String device = device(report);
            String session = device + "-" + report.get("pduSeId").whole(0, 255);
            if (type.equals("PDU_SES_REL")) {
                reading.events.add(checked(new Event.Closed(time, device, session), report));
                continue;
            }
            Demand demand = rules.demand(report);
            if (demand == null) {
                reading.passedOver.add("a session whose DNN and slice match no service");
            } else {
                reading.events.add(checked(new Event.Opened(time, device, session, null, demand), report));
            }
        }
        return reading;
    }

    private static List<Field> some(Field list) {
        list.require(!list.items().isEmpty(), "must hold at least one report.");
        return list.items();
    }

    private static Event checked(Event event, Field report) {
        String fault = EventRules.fault(event);
        report.require(fault == null, "cannot be used: " + fault);
        return event;
    }

    private @Nullable String cell(Field location) {
        if (!location.present()) {
            return null;
        }
        Field nr = location.get("nrLocation");
        if (nr.present() && !nr.get("ignoreNcgi").node().asBoolean()) {
            return cells.cell(nr.get("ncgi"), "nrCellId", 9);
        }
        Field eutra = location.get("eutraLocation");
        if (eutra.present() && !eutra.get("ignoreEcgi").node().asBoolean()) {
            return cells.cell(eutra.get("ecgi"), "eutraCellId", 7);
        }
        return null;
    }

    private String device(Field report) {
        String supi = report.get("supi").optionalText();
        String id = supi != null ? withPrefix(supi.strip()) : report.get("gpsi").optionalText();
        if (id == null) {
            throw report.get("supi").missing("Subscribe for any UE or for a group, so that each report names its UE.");
        }
        return rules.pseudonym(id);
    }

    /** Kept as a number, an IMSI of the test network 001 loses its zeros. No real country code starts with 1. */
    private static String withPrefix(String supi) {
        if (!supi.matches("\\d{5,15}")) {
            return supi;
        }
        return supi.matches("1\\d{12}") ? "imsi-00" + supi : "imsi-" + supi;
    }

    private static long millis(Field stamp) {
        String text = stamp.text().strip();
        if (text.matches("\\d{10}") && Long.parseLong(text) >= LEAST_NTP_SECONDS) {
            return (Long.parseLong(text) - NTP_EPOCH_SECONDS) * 1_000;
        }
        long millis = Times.parse(text, () -> {
            throw stamp.fault("has no zone. End it with Z for UTC, or with an offset such as +02:00.");
        });
        stamp.require(
                millis != Times.NONE,
                "must be a time such as 2026-01-05T08:00:00Z, not " + Spelling.quoted(text) + ".");
        return millis;
    }
}
