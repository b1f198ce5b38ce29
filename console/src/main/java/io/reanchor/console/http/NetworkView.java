package io.reanchor.console.http;

import io.reanchor.model.Network;
import io.reanchor.model.Position;
import io.reanchor.model.Units;
import io.reanchor.schemas.mapping.NetworkVersion;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a map needs of a network. */
record NetworkView(
        String name, long version, List<RoleView> roles, List<Node> sites, List<Node> cells, List<LinkView> links) {

    record RoleView(String name, double cpu) {}

    /** Only a site has CPU. */
    record Node(
            String id,
            @Nullable Double x,
            @Nullable Double y,
            @Nullable Double lat,
            @Nullable Double lon,
            @Nullable Double cpu) {
        static Node of(String id, @Nullable Position position, @Nullable Double cpu) {
            if (position instanceof Position.Planar at) {
                return new Node(id, at.x(), at.y(), null, null, cpu);
            }
            if (position instanceof Position.Geographic at) {
                return new Node(id, null, null, at.lat(), at.lon(), cpu);
            }
            return new Node(id, null, null, null, null, cpu);
        }
    }

    record LinkView(String a, String b, double delayUs, double mbps) {}

    static NetworkView of(NetworkVersion version) {
        Network network = version.network();
        return new NetworkView(
                network.name(),
                version.version(),
                network.roles().stream()
                        .map(role -> new RoleView(role.name(), Units.cpu(role.microCpu())))
                        .toList(),
                network.sites().stream()
                        .map(site -> Node.of(site.id(), site.position(), Units.cpu(site.microCpu())))
                        .toList(),
                network.cells().stream()
                        .map(cell -> Node.of(cell.id(), cell.position(), null))
                        .toList(),
                network.links().stream()
                        .map(link -> new LinkView(
                                link.a(), link.b(), Units.micros(link.delayNanos()), Units.mbps(link.kbps())))
                        .toList());
    }
}
