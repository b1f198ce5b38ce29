package io.reanchor.connect;

import io.reanchor.console.ingest.CellDirectory;
import io.reanchor.model.Chain;
import io.reanchor.model.Network;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.internal.LinkOrSite;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The regions' networks at one moment, and which region a name from outside belongs to. */
final class Regions {
    /** The network in force is the published one, with the measurements that the region has taken. */
    record Region(Network published, Network inForce, long version) {
        String name() {
            return published.name();
        }
    }

    private final List<Region> all;
    private final CellDirectory cells;
    private final Map<LinkOrSite, List<Region>> owners = new HashMap<>();
    private final Map<String, Set<String>> chainsAtCell = new HashMap<>();
    private final Set<String> chainsAnywhere = new HashSet<>();

    Regions(List<Region> all) {
        this.all = List.copyOf(all);
        cells = new CellDirectory(all.stream().map(Region::published).toList());
        for (Region region : all) {
            LinkOrSite.allIn(region.published())
                    .forEach(part -> owners.computeIfAbsent(part, added -> new ArrayList<>())
                            .add(region));
            Set<String> chains =
                    region.published().chains().stream().map(Chain::name).collect(Collectors.toSet());
            region.published().cells().forEach(cell -> chainsAtCell.put(cell.id(), chains));
            chainsAnywhere.addAll(chains);
        }
    }

    /** Networks of which nothing has been measured. */
    static Regions of(List<Network> networks) {
        return new Regions(networks.stream()
                .map(network -> new Region(network, network, 1))
                .toList());
    }

    List<Region> all() {
        return all;
    }

    CellDirectory cells() {
        return cells;
    }

    boolean hasCell(String cell) {
        return chainsAtCell.containsKey(cell);
    }

    /** With no cell, whether any region has the chain. */
    boolean offers(String chain, @Nullable String cell) {
        return chainsAtCell.getOrDefault(cell, chainsAnywhere).contains(chain);
    }

    /** The one region that has this link or site, and this name if one is given. If there is none, the findings hear why. */
    @Nullable
    Region ownerOf(LinkOrSite part, @Nullable String name, Findings findings) {
        List<Region> found = owners.getOrDefault(part, List.of()).stream()
                .filter(region -> name == null || region.name().equals(name))
                .toList();
        if (found.size() == 1) {
            return found.get(0);
        }
        findings.unmatched(
                found.isEmpty()
                        ? (name == null ? "No network has " : "No network named " + Spelling.quoted(name) + " has ")
                                + part + "."
                        : "Several networks have " + part + ". Say which is meant, under \"network\".");
        return null;
    }
}
