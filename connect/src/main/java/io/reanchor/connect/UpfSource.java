package io.reanchor.connect;

import io.reanchor.avro.CommandType;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.Upf;
import io.reanchor.console.ingest.Field;
import io.reanchor.model.Role;
import io.reanchor.model.file.EventRules;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.internal.IpAddress;
import io.reanchor.model.internal.LinkOrSite;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Tells each region, once, which UPFs already run in it and at which addresses. */
final class UpfSource implements Source {
    private static final List<String> KEYS = List.of("id", "role", "site", "address", "network");

    private record Listed(Upf upf, @Nullable String network) {}

    private final List<Listed> listed = new ArrayList<>();
    private final Set<Listed> told = new HashSet<>();
    private final Set<String> addresses = new HashSet<>();
    private final String connector;
    private final Clock clock;

    UpfSource(Field list, String connector, Clock clock) {
        this.connector = connector;
        this.clock = clock;
        Map<List<String>, List<String>> places = new HashMap<>();
        for (Field item : list.items()) {
            item.allowOnly(KEYS);
            Field given = item.get("address");
            String address = IpAddress.canonical(given.text());
            given.require(address != null, "must be an IP address, not " + Spelling.quoted(given.text()) + ".");
            given.require(addresses.add(address), "belongs to an earlier UPF too.");
            Upf upf = new Upf(
                    id(item.get("id")),
                    item.get("role").present() ? id(item.get("role")) : Role.PSA,
                    id(item.get("site")),
                    address,
                    true);
            String network = item.get("network").optionalText();
            List<String> place = List.of(upf.getRole(), upf.getSite());
            item.get("id")
                    .require(
                            places.computeIfAbsent(List.of(upf.getId(), String.valueOf(network)), id -> place)
                                    .equals(place),
                            "is the id of an earlier UPF with another role or site.");
            listed.add(new Listed(upf, network));
        }
    }

    private static String id(Field field) {
        String id = field.text().strip();
        field.require(EventRules.idFault(id) == null, EventRules.idFault(id) + ".");
        return id;
    }

    Set<String> addresses() {
        return addresses;
    }

    @Override
    public String name() {
        return "upfs";
    }

    @Override
    public void poll(Regions regions, Outbox outbox, Findings findings) {
        Map<String, List<Listed>> news = new TreeMap<>();
        int matched = 0;
        for (Listed each : listed) {
            Upf upf = each.upf();
            Regions.Region region = regions.ownerOf(new LinkOrSite(upf.getSite(), null), each.network(), findings);
            if (region == null) {
                continue;
            }
            if (region.published().roles().stream()
                    .noneMatch(role -> role.name().equals(upf.getRole()))) {
                findings.unmatched(region.name() + " has no role " + Spelling.quoted(upf.getRole()) + ".");
                continue;
            }
            matched++;
            if (!told.contains(each)) {
                news.computeIfAbsent(region.name(), name -> new ArrayList<>()).add(each);
            }
        }
        findings.found(matched + " of " + Findings.count(listed.size(), "UPF") + " can be placed in a network.");
        news.forEach((region, upfs) -> outbox.command(
                OperatorCommand.newBuilder()
                        .setRegion(region)
                        .setType(CommandType.report_upfs)
                        .setWho(connector)
                        .setAt(clock.instant()),
                upfs.stream().map(Listed::upf).toList(),
                OperatorCommand.Builder::setUpfs));
        outbox.commit();
        news.values().forEach(told::addAll);
    }
}
