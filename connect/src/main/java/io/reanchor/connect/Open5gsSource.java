package io.reanchor.connect;

import com.fasterxml.jackson.databind.JsonNode;
import io.reanchor.console.ingest.Field;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.model.Demand;
import io.reanchor.model.Event;
import io.reanchor.model.file.EventRules;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.internal.IpAddress;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Takes sessions from Open5GS's SMF and cells from its AMF. If one of the two fails, the other's news still counts. */
final class Open5gsSource implements Source {
    private record Location(String plmn, long nci, double micros) {}

    private final Open5gsList amf;
    private final Open5gsList smf;
    private final IngestRules rules;
    private final Set<String> knownUpfs;
    private final Clock clock;
    private final PolledSessions told;

    Open5gsSource(Server amf, Server smf, IngestRules rules, Set<String> knownUpfs, String connector, Clock clock) {
        this.amf = new Open5gsList(amf, "ue-info");
        this.smf = new Open5gsList(smf, "pdu-info");
        this.rules = rules;
        this.knownUpfs = knownUpfs;
        this.clock = clock;
        told = new PolledSessions(connector);
    }

    @Override
    public String name() {
        return "open5gs";
    }

    @Override
    public void restore(Outbox outbox) {
        told.restore(outbox);
    }

    @Override
    public void poll(Regions regions, Outbox outbox, Findings findings) throws IOException {
        List<String> failures = new ArrayList<>();
        Map<String, Event.Opened> sessions = told.open();
        try {
            sessions = sessions(findings);
        } catch (IOException e) {
            failures.add(e.getMessage());
        }
        Map<String, Location> locations = new HashMap<>();
        try {
            amf.read(item -> locate(item, locations));
            findings.found("The AMF knows where " + Findings.count(locations.size(), "device")
                    + (locations.size() == 1 ? " is." : " are."));
        } catch (IOException e) {
            failures.add(e.getMessage());
        }
        told.become(located(sessions, locations, regions, findings), clock.millis(), outbox);
        if (!failures.isEmpty()) {
            throw new IOException(String.join(" ", failures));
        }
    }

    /** A session counts as closed only if a second reading lacks it too, in case a core orders its list otherwise. */
    private Map<String, Event.Opened> sessions(Findings findings) throws IOException {
        Map<String, JsonNode> devices = new TreeMap<>();
        Consumer<JsonNode> keep = item -> devices.put(device(item), item);
        smf.read(keep);
        if (!told.open().values().stream().allMatch(session -> devices.containsKey(session.device()))) {
            smf.read(keep);
        }
        devices.remove("");
        Map<String, Event.Opened> sessions = new TreeMap<>();
        Set<String> unreadable = new HashSet<>();
        devices.forEach((device, item) -> {
            try {
                Field.root(item).get("pdu").items().forEach(pdu -> take(device, pdu, sessions, findings));
            } catch (Field.Fault e) {
                unreadable.add(device);
                findings.unmatched("A device's sessions stay as they were, since its " + e.getMessage());
            }
        });
        told.open().values().stream()
                .filter(old -> unreadable.contains(old.device()))
                .forEach(old -> sessions.putIfAbsent(old.session(), old));
        findings.found("The SMF lists " + Findings.count(devices.size(), "device") + ", with "
                + Findings.count(sessions.size(), "session") + " for Reanchor.");
        sessions.values().stream()
                .map(Event.Opened::upfAddress)
                .filter(Objects::nonNull)
                .collect(Collectors.groupingBy(address -> address, TreeMap::new, Collectors.counting()))
                .forEach((address, count) -> findings.found("  " + Findings.count(count, "session") + " on the UPF at "
                        + address + (knownUpfs.contains(address) ? "" : ", which is not under upfs")));
        return sessions;
    }

    /** Empty for an item that names no subscriber, as one does that is still registering. */
    private String device(JsonNode item) {
        String supi = item.path("supi").asText("");
        // A session's id adds four characters.
        return supi.isBlank() || EventRules.idFault(supi + "-255") != null ? "" : rules.pseudonym(supi);
    }

    /** An inactive session is that of an idle device, and is still open. */
    private void take(String device, Field pdu, Map<String, Event.Opened> sessions, Findings findings) {
        if (pdu.get("ebi").present()) {
            findings.leftAlone("an LTE bearer");
            return;
        }
        Demand demand = rules.demand(pdu);
        if (demand == null) {
            findings.leftAlone("a session of the DNN "
                    + Spelling.quoted(pdu.node().path("dnn").asText()) + ", whose DNN and slice match no service");
            return;
        }
        String id = device + "-" + pdu.get("psi").whole(0, 255);
        Event.Opened old = told.open().get(id);
        String address = IpAddress.canonical(pdu.node().at("/n3/upf/addr").asText());
        sessions.put(
                id,
                new Event.Opened(
                        0,
                        device,
                        id,
                        null,
                        demand,
                        List.of(),
                        address == null && old != null ? old.upfAddress() : address));
    }

    /** The AMF may keep an old context beside a device's new one, so the newer location counts. */
    private void locate(JsonNode item, Map<String, Location> locations) {
        JsonNode cell = item.at("/location/nr_cgi");
        Location location = new Location(
                cell.path("plmn").asText(),
                cell.path("nci").asLong(),
                item.at("/location/timestamp").asDouble());
        String device = device(item);
        if (!device.isEmpty() && cell.has("nci") && (location.nci() != 0 || location.micros() != 0)) {
            locations.merge(device, location, (old, next) -> next.micros() >= old.micros() ? next : old);
        }
    }

    /** Leaves out what the pipeline would refuse, so that it is sent as soon as a network has its cell and its chain. */
    private Map<String, Event.Opened> located(
            Map<String, Event.Opened> sessions, Map<String, Location> locations, Regions regions, Findings findings) {
        Map<String, String> lastCells = new HashMap<>();
        told.open().values().stream()
                .filter(old -> old.cell() != null && regions.hasCell(old.cell()))
                .forEach(old -> lastCells.put(old.device(), old.cell()));
        Map<String, Event.Opened> located = new TreeMap<>();
        sessions.forEach((id, session) -> {
            Location location = locations.get(session.device());
            String cell = location == null ? null : regions.cells().nrCell(location.plmn(), location.nci());
            if (location != null && cell == null) {
                findings.unmatched("No network has a cell with the ncgi %s-%09x."
                        .formatted(location.plmn().replaceFirst("^\\d{3}", "$0-"), location.nci()));
            }
            cell = cell != null ? cell : lastCells.get(session.device());
            if (told.open().containsKey(id) || regions.offers(session.demand().chain(), cell)) {
                located.put(
                        id,
                        new Event.Opened(
                                0, session.device(), id, cell, session.demand(), List.of(), session.upfAddress()));
            } else {
                findings.unmatched("A service asks for the chain "
                        + Spelling.quoted(session.demand().chain()) + ", which its network lacks.");
            }
        });
        return located;
    }

    @Override
    public void close() {
        amf.close();
        smf.close();
    }
}
