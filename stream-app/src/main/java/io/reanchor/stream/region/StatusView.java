package io.reanchor.stream.region;

import io.reanchor.avro.InstanceLoad;
import io.reanchor.avro.ObservedUpf;
import io.reanchor.avro.PlanEffect;
import io.reanchor.avro.RegionStatus;
import io.reanchor.model.Instance;
import io.reanchor.model.Units;
import io.reanchor.stream.policy.PolicySettings;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A region's status record. It is one record whatever the region's size, so a very large region gets less detail. */
final class StatusView {
    private static final int MAX_LISTED_INSTANCES = 1_000;
    private static final int MAX_INSTANCE_BYTES = 300_000;
    private static final int MAX_CELLS = 50_000;
    private static final int MAX_UPFS = 200;
    private static final int MAX_LINKS = 75_000;

    private StatusView() {}

    static RegionStatus of(RegionParts region, @Nullable Ticket open, @Nullable PlanEffect waitingPlan) {
        LivePlacement placement = region.placement();
        Usage usage = placement.usage();
        RegionStatus status = new RegionStatus();
        status.setRegion(placement.region());
        status.setTime(Instant.ofEpochMilli(region.clock().timeMillis()));
        status.setNetworkVersion(placement.networkVersion());
        status.setMode(region.controls().mode());
        PolicySettings policy = region.policy().settings();
        status.setPolicy(Objects.requireNonNullElse(region.controls().ownPolicy(), policy.shortName()));
        status.setOwnPolicy(region.controls().ownPolicy() != null);
        status.setReanchoring(policy.reanchor().on());
        status.setPaused(region.controls().paused());
        status.setDrainedSites(List.copyOf(placement.drainedSites()));
        status.setOpenRequestId(open == null ? null : open.id());
        status.setWaitingPlan(waitingPlan);
        status.setSessions(usage.sessions());
        status.setViolations(usage.violations());
        status.setWaiting(usage.waiting());
        status.setUnserved(usage.unserved());
        status.setTheta(region.policy().settings().theta().of(usage.sessions()));
        status.setInstances(loads(usage.running()));
        status.setCellSessions(byCell(usage.cellSessions));
        status.setCellViolations(byCell(usage.cellViolations));
        status.setLinkMbps(byLink(usage.arcKbps));
        status.setUpfs(upfs(region.observations(), usage));
        status.setUnsettledSessions(region.observations().unsettledSessions());
        return status;
    }

    private static List<ObservedUpf> upfs(Observations observations, Usage usage) {
        return observations
                .addresses()
                .limit(MAX_UPFS)
                .map(address -> {
                    Instance instance = observations.instanceAt(address);
                    RunningInstance running = instance == null ? null : usage.instance(instance.id());
                    return new ObservedUpf(
                            address,
                            instance == null ? null : instance.id(),
                            instance == null ? null : instance.site(),
                            running != null && running.instance.equals(instance) ? running.sessions : null,
                            observations.sessionsAt(address));
                })
                .toList();
    }

    private static List<InstanceLoad> loads(Collection<RunningInstance> running) {
        boolean pooled = running.size() > MAX_LISTED_INSTANCES;
        Map<List<Integer>, List<RunningInstance>> groups = running.stream()
                .collect(Collectors.groupingBy(
                        each -> pooled ? List.of(each.role, each.site) : List.of(each.number),
                        LinkedHashMap::new,
                        Collectors.toList()));
        List<InstanceLoad> loads =
                groups.values().stream().map(StatusView::load).toList();
        long bytes = loads.stream()
                .mapToLong(load ->
                        20 + (load.getId() + load.getRole() + load.getSite()).getBytes(StandardCharsets.UTF_8).length)
                .sum();
        return bytes > MAX_INSTANCE_BYTES ? List.of() : loads;
    }

    private static InstanceLoad load(List<RunningInstance> group) {
        Instance first = group.get(0).instance;
        InstanceLoad load = new InstanceLoad();
        load.setId(first.id());
        load.setRole(first.role());
        load.setSite(first.site());
        load.setCount(group.size());
        load.setSessions(group.stream().mapToInt(each -> each.sessions).sum());
        load.setCpu(
                Units.cpu(group.stream().mapToLong(each -> each.usedMicroCpu).sum()));
        return load;
    }

    private static List<Integer> byCell(int[] counts) {
        return counts.length > MAX_CELLS
                ? List.of()
                : Arrays.stream(counts).boxed().toList();
    }

    private static List<Float> byLink(long[] arcKbps) {
        int links = arcKbps.length / 2;
        return IntStream.range(0, links > MAX_LINKS ? 0 : links)
                .mapToObj(link -> (float) Units.mbps(Math.max(arcKbps[2 * link], arcKbps[2 * link + 1])))
                .toList();
    }
}
