package io.reanchor.cli.bench.pipeline;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.load.scenario.Scenario;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.model.Placement;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.model.Site;
import io.reanchor.model.Weights;
import io.reanchor.model.check.Placements;
import io.reanchor.model.route.NetworkIndex;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.solver.SolveOptions;
import io.reanchor.solver.Solvers;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.device.EventCodec;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.policy.Scheduler;
import io.reanchor.stream.region.LatencyDetail;
import io.reanchor.stream.region.RegionSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;

/** The paper's city with a given number of sessions, all placed, and a stream of what they do next. */
final class SyntheticLoad {
    static final long START_MILLIS = Scenario.START.toEpochMilli();

    private final Scenario scenario;
    private final Problem start;

    SyntheticLoad(int sessions, @Nullable Duration sessionLength) {
        this(sessions, sessionLength, false);
    }

    /** With {@code standby}, there is a spare instance beside every fourth where its site has the CPU, to re-anchor onto. */
    SyntheticLoad(int sessions, @Nullable Duration sessionLength, boolean standby) {
        scenario = new Scenario(Scenario.Kind.PAPER, 1, sessions, Duration.ofDays(365), 1, sessionLength);
        Network network = scenario.networks().get(0);
        List<Session> opening = new ArrayList<>();
        for (Iterator<Event> events = scenario.events(); opening.size() < sessions; ) {
            if (events.next() instanceof Event.Opened opened) {
                opening.add(new Session(
                        opened.session(), opened.device(), requireNonNull(opened.cell()), opened.demand(), List.of()));
            }
        }
        Problem cold = new Problem(network, Weights.FIRST_PLACEMENT, List.of(), opening);
        Placement placement =
                Solvers.solve("dpc-basic", cold, SolveOptions.DEFAULT).placement();
        List<List<String>> served = Placements.instancesBySession(cold, placement);
        List<Session> placed = IntStream.range(0, sessions)
                .mapToObj(i -> new Session(
                        opening.get(i).id(),
                        opening.get(i).device(),
                        opening.get(i).cell(),
                        opening.get(i).demand(),
                        served.get(i)))
                .toList();
        start = new Problem(
                network,
                Weights.SET_2,
                standby ? withStandby(network, placement.instances()) : placement.instances(),
                placed);
    }

    private static List<Instance> withStandby(Network network, List<Instance> running) {
        NetworkIndex index = new NetworkIndex(network);
        ToLongFunction<Instance> size =
                instance -> network.roles().get(index.role(instance.role())).microCpu();
        long[] free = network.sites().stream().mapToLong(Site::microCpu).toArray();
        running.forEach(instance -> free[index.site(instance.site())] -= size.applyAsLong(instance));
        List<Instance> all = new ArrayList<>(running);
        for (int i = 0; i < running.size(); i += 4) {
            Instance twin = running.get(i);
            if (free[index.site(twin.site())] >= size.applyAsLong(twin)) {
                free[index.site(twin.site())] -= size.applyAsLong(twin);
                all.add(new Instance(twin.id() + "-standby", twin.role(), twin.site()));
            }
        }
        return all;
    }

    Problem start() {
        return start;
    }

    /** Under the scheduler {@code never}, so that no time is spent waiting for a solver. */
    static StreamSettings unplanned(LatencyDetail detail, boolean reanchor) {
        StreamSettings plain = settings(Scheduler.NEVER, detail);
        return plain.withRegion(
                plain.region().withPolicy(plain.region().policy().with("reanchor", Boolean.toString(reanchor))));
    }

    static StreamSettings settings(Scheduler scheduler, LatencyDetail detail) {
        return StreamSettings.DEFAULTS.withRegion(RegionSettings.DEFAULTS
                .withPolicy(PolicySettings.DEFAULTS.withScheduler(scheduler))
                .withLatencyDetail(detail));
    }

    /** What follows the start, for ever. */
    Iterator<Event> events() {
        Iterator<Event> events = scenario.events();
        start.sessions().forEach(session -> events.next());
        return events;
    }

    /** The first of those events, made once and kept as bytes, which give the garbage collector no work. */
    Iterable<Event> recorded(int count) {
        BinaryOut out = new BinaryOut();
        Iterator<Event> events = events();
        IntStream.range(0, count).forEach(i -> EventCodec.write(events.next(), out));
        byte[] bytes = out.toBytes();
        return () -> {
            BinaryIn in = new BinaryIn(bytes);
            return Stream.generate(() -> EventCodec.read(in)).limit(count).iterator();
        };
    }

    /** Sends the start, and then these events, to a topic of one partition. */
    Sender sender(Cluster cluster, Iterator<Event> events) {
        return new Sender(cluster, events);
    }

    /** Each call is one transaction, so a reader sees none of its events until all are there. */
    final class Sender implements AutoCloseable {
        private final Cluster cluster;
        private final Producer<String, byte[]> producer;
        private final Iterator<Event> events;
        private long watermarkMillis;

        private Sender(Cluster cluster, Iterator<Event> events) {
            this.events = events;
            this.cluster = cluster;
            producer = cluster.producer(
                    Map.of("transactional.id", cluster.groupId("bench"), "transaction.timeout.ms", 600_000));
            producer.initTransactions();
        }

        /** Sends the network and the sessions, a window before the first event. Returns that window's end. */
        long sendStart() {
            long time = START_MILLIS - RegionSettings.DEFAULTS.windowMillis();
            producer.beginTransaction();
            NetworkParts.split(new NetworkVersion(1, Instant.ofEpochMilli(time), start.network(), start.instances()))
                    .forEach(part -> send(null, DeviceEvents.network(time, part)));
            for (Session session : start.sessions()) {
                send(
                        session.device(),
                        DeviceEvents.of(new Event.Opened(
                                time,
                                session.device(),
                                session.id(),
                                session.cell(),
                                session.demand(),
                                session.instances())));
            }
            long end = closeWindowOf(time);
            commit();
            return end;
        }

        /** Sends events without committing them. Returns the end of the last window, which they close. */
        long stage(int count) {
            producer.beginTransaction();
            long time = START_MILLIS;
            for (int sent = 0; sent < count; sent++) {
                Event event = events.next();
                time = event.timeMillis();
                watermark(time / 1_000 * 1_000);
                send(event.device(), DeviceEvents.of(event));
            }
            long end = closeWindowOf(Math.max(time, watermarkMillis));
            producer.flush();
            return end;
        }

        void commit() {
            producer.commitTransaction();
        }

        private long closeWindowOf(long timeMillis) {
            long end = RegionSettings.DEFAULTS.windowStart(timeMillis) + RegionSettings.DEFAULTS.windowMillis();
            watermark(end + DeviceSettings.DEFAULTS.graceMillis());
            return end;
        }

        private void watermark(long timeMillis) {
            if (timeMillis > watermarkMillis) {
                watermarkMillis = timeMillis;
                send(null, DeviceEvents.simulatedWatermark(timeMillis));
            }
        }

        private void send(@Nullable String key, DeviceEvent event) {
            // A failed send fails the commit.
            Future<?> unused = producer.send(cluster.record(Topics.DEVICE_EVENTS, key, event));
        }

        @Override
        public void close() {
            producer.close();
        }
    }
}
