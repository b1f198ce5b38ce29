package io.reanchor.console.board;

import io.reanchor.avro.RegionStatus;
import java.util.List;

/** What runs where, and how busy each cell and link is, in the order of that version of the network. */
public record RegionLoad(
        long networkVersion,
        List<Running> instances,
        List<Integer> cellSessions,
        List<Integer> cellViolations,
        List<Float> linkMbps) {

    /** An instance with its sessions and the CPU that they take, or in a large region {@code count} of them, summed. */
    public record Running(String id, String role, String site, int count, int sessions, double cpu) {}

    static RegionLoad of(RegionStatus status) {
        return new RegionLoad(
                status.getNetworkVersion(),
                status.getInstances().stream()
                        .map(one -> new Running(
                                one.getId(),
                                one.getRole(),
                                one.getSite(),
                                one.getCount(),
                                one.getSessions(),
                                one.getCpu()))
                        .toList(),
                status.getCellSessions(),
                status.getCellViolations(),
                status.getLinkMbps());
    }
}
