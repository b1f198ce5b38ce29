package io.reanchor.stream.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.ActionStep;
import io.reanchor.avro.InstanceLoad;
import io.reanchor.avro.Mode;
import io.reanchor.avro.NetworkPart;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.RegionStatus;
import io.reanchor.avro.SessionLatency;
import io.reanchor.avro.SessionState;
import io.reanchor.model.Instance;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Site;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.stream.Street;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Plays one street's steps from nothing, and works out by its own arithmetic what they amount to. It takes each
 * session's cell from the region, and nothing else.
 */
final class Orchestrator {
    private static final long KBPS = Street.DIRECT.kbps();
    private static final int SESSIONS_PER_INSTANCE = 4;

    private final Map<String, Instance> instances = new HashMap<>();
    private final Map<String, List<String>> places = new HashMap<>();
    private final Map<String, SessionLatency> sessions = new HashMap<>();
    private Network network;
    private List<String> drained = List.of();
    private boolean dryRun;
    private long sequence;
    private Moment beforeInput;

    /** What a plan is judged against. */
    private record Moment(long failing, long forced, Map<String, Long> linkKbps) {}

    /** Call it before each input that may apply a plan, since a plan takes effect before anything else that its input causes. */
    void expectInput() {
        beforeInput = network == null ? null : new Moment(failing(), mustLeave(), linkKbps());
    }

    void take(Object record) {
        if (record instanceof NetworkPart part) {
            network = new NetworkParts().add(part).orElseThrow().network();
        } else if (record instanceof SessionLatency session) {
            take(session);
        } else if (record instanceof OrderedStep step) {
            assertThat(step.getSequence()).isEqualTo(++sequence);
            play(step.getAction());
        } else if (record instanceof PlanUpdate update && update.getState() == PlanState.applied) {
            assertThat(failing())
                    .as("sessions failing after plan %d", update.getRequestId())
                    .isLessThanOrEqualTo(beforeInput.failing() + beforeInput.forced());
            assertThat(network.sites()).noneMatch(this::overbooked);
            linkKbps()
                    .forEach((link, kbps) -> assertThat(kbps)
                            .as(link)
                            .isLessThanOrEqualTo(Math.max(
                                    linkCapacity(), beforeInput.linkKbps().getOrDefault(link, 0L))));
        } else if (record instanceof QosWindow window) {
            assertThat((long) window.getViolations()).isEqualTo(failing() - window.getUnserved());
        } else if (record instanceof RegionStatus status) {
            take(status);
        }
    }

    /** No step tells of a session that closes or leaves the network, nor of an admission in a dry run. */
    private void take(SessionLatency session) {
        sessions.put(session.getSession(), session);
        if (session.getState() == SessionState.closed) {
            sessions.remove(session.getSession());
            places.remove(session.getSession());
        } else if (String.valueOf(session.getReason()).contains("is not in the network")) {
            places.remove(session.getSession());
        } else if (dryRun && !session.getInstances().isEmpty()) {
            places.putIfAbsent(session.getSession(), session.getInstances());
        }
    }

    private void take(RegionStatus status) {
        drained = status.getDrainedSites();
        dryRun = status.getMode() == Mode.dry_run;
        assertThat(status.getSessions()).isEqualTo(sessions.size());
        assertThat((long) status.getViolations() + status.getUnserved()).isEqualTo(failing());
        assertThat(status.getWaiting() + status.getUnserved()).isEqualTo(sessions.size() - places.size());
        assertThat(status.getInstances().stream()
                        .collect(Collectors.toMap(
                                InstanceLoad::getId,
                                each -> new Instance(each.getId(), each.getRole(), each.getSite()))))
                .isEqualTo(instances);
        Map<String, List<String>> reported = new HashMap<>();
        sessions.forEach((id, session) -> reported.put(id, session.getInstances()));
        reported.values().removeIf(List::isEmpty);
        assertThat(places).isEqualTo(reported);
    }

    private void play(ActionStep step) {
        switch (step.getKind()) {
            case deploy_instance, migrate_instance ->
                instances.put(step.getInstance(), new Instance(step.getInstance(), step.getRole(), step.getSite()));
            case retire_instance -> {
                assertThat(load(step.getInstance())).isZero();
                instances.remove(step.getInstance());
            }
            case move_sessions, drop_sessions -> {
                for (String session : step.getSessions()) {
                    assertThat(places.getOrDefault(session, List.of())).isEqualTo(step.getFrom());
                    places.compute(session, (id, old) -> step.getTo().isEmpty() ? null : step.getTo());
                }
                step.getTo()
                        .forEach(instance ->
                                assertThat(load(instance)).as(instance).isLessThanOrEqualTo(SESSIONS_PER_INSTANCE));
            }
            default -> {}
        }
    }

    /** Each open session's cell. */
    Map<String, String> cells() {
        return sessions.values().stream()
                .collect(Collectors.toMap(SessionLatency::getSession, SessionLatency::getCell));
    }

    private long load(String instance) {
        return places.values().stream().filter(ids -> ids.contains(instance)).count();
    }

    /** The places on the street that a session's traffic passes: its cell, then each function. */
    private int[] stops(String session) {
        return Stream.concat(
                        Stream.of(sessions.get(session).getCell()),
                        places.get(session).stream().map(id -> instances.get(id).site()))
                .mapToInt(id -> id.charAt(1) - '0')
                .toArray();
    }

    private long failing() {
        return sessions.keySet().stream()
                .filter(id -> !places.containsKey(id) || !served(id))
                .count();
    }

    private boolean served(String session) {
        int[] stops = stops(session);
        double micros = 600 + 2 * 10;
        for (int i = 1; i < stops.length; i++) {
            micros += 2 * (50 + Math.abs(stops[i] - stops[i - 1]) * streetLink().delayNanos() / 1_000.0);
            if (network.sites().get(stops[i]).microCpu() == 0) {
                return false;
            }
        }
        return micros <= sessions.get(session).getBudgetUs();
    }

    private Map<String, Long> linkKbps() {
        return places.keySet().stream()
                .flatMap(session -> links(session).stream())
                .collect(Collectors.toMap(link -> link, link -> KBPS, Long::sum));
    }

    private List<String> links(String session) {
        List<String> links = new ArrayList<>();
        int[] stops = stops(session);
        for (int i = 1; i < stops.length; i++) {
            int way = Integer.signum(stops[i] - stops[i - 1]);
            for (int at = stops[i - 1]; at != stops[i]; at += way) {
                links.add(at + ">" + (at + way));
            }
        }
        return links;
    }

    private Link streetLink() {
        return network.links().stream()
                .filter(link -> link.a().equals("s0"))
                .findFirst()
                .orElseThrow();
    }

    private long linkCapacity() {
        return streetLink().kbps();
    }

    private boolean overbooked(Site site) {
        return 2_000_000
                        * instances.values().stream()
                                .filter(each -> each.site().equals(site.id()))
                                .count()
                > site.microCpu();
    }

    /** The healthy sessions on a site that is drained or has shrunk, or on a link that is overloaded. */
    private long mustLeave() {
        Map<String, Long> kbps = linkKbps();
        return places.keySet().stream()
                .filter(this::served)
                .filter(session -> links(session).stream().anyMatch(link -> kbps.get(link) > linkCapacity())
                        || Arrays.stream(stops(session))
                                .skip(1)
                                .mapToObj(network.sites()::get)
                                .anyMatch(site -> overbooked(site) || drained.contains(site.id())))
                .count();
    }
}
