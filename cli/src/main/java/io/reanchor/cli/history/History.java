package io.reanchor.cli.history;

import io.reanchor.avro.DeviceEvent;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.order.Timeline;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The partitions of {@code device-events}, merged into one sequence in the order of their clocks. */
public final class History implements AutoCloseable {
    private record Numbered(Arrival arrival, long number) {}

    private static final Comparator<Numbered> ORDER = Comparator.<Numbered>comparingLong(
                    each -> each.arrival().clockMillis())
            .thenComparing(each -> each.arrival() instanceof Arrival.OfEvent)
            .thenComparingLong(Numbered::number);

    private final Cluster cluster;
    private final DeviceSettings settings;
    private final long idleMillis;
    private final Scan scan;
    private final boolean truncated;
    private long refused;

    History(Cluster cluster, DeviceSettings settings, long idleMillis) {
        this.cluster = cluster;
        this.settings = settings;
        this.idleMillis = idleMillis;
        scan = new Scan(cluster, Topics.DEVICE_EVENTS);
        truncated = scan.truncated();
    }

    long graceMillis() {
        return settings.graceMillis();
    }

    public String name() {
        return cluster.name(Topics.DEVICE_EVENTS);
    }

    /** Whether retention has deleted the beginning, and with it the openings of the older sessions. */
    public boolean truncated() {
        return truncated;
    }

    /** How many records of the last reading were left out, because the stream-app had made them dead letters. */
    public long refused() {
        return refused;
    }

    /** Reads from the beginning until the clock passes the given time. Each reading gives the same arrivals. */
    void read(long untilMillis, Consumer<Arrival> arrivals) {
        List<NetworkVersion> older = truncated ? olderNetworks() : List.of();
        older.forEach(version -> arrivals.accept(new Arrival.OfNetwork(Timeline.NO_TIME, version)));
        scan.rewind();
        refused = 0;
        List<PartitionArrivals> partitions = IntStream.range(0, scan.partitions())
                .mapToObj(partition -> new PartitionArrivals(settings, idleMillis, partition, scan.partitions(), older))
                .toList();
        Queue<Integer> slowestFirst = new PriorityQueue<>(Comparator.<Integer>comparingLong(
                        partition -> partitions.get(partition).watermarkMillis())
                .thenComparing(Comparator.naturalOrder()));
        IntStream.range(0, partitions.size()).forEach(slowestFirst::add);
        Queue<Numbered> waiting = new PriorityQueue<>(ORDER);
        AtomicLong count = new AtomicLong();
        Consumer<Arrival> wait = arrival -> waiting.add(new Numbered(arrival, count.getAndIncrement()));
        for (Integer slowest = slowestFirst.poll(); slowest != null; slowest = slowestFirst.poll()) {
            PartitionArrivals partition = partitions.get(slowest);
            release(waiting, Math.min(untilMillis, partition.watermarkMillis()), arrivals);
            ConsumerRecord<String, byte[]> record =
                    partition.watermarkMillis() > untilMillis ? null : scan.next(slowest);
            if (record != null) {
                DeviceEvent value = Scan.decoded(cluster, Topics.DEVICE_EVENTS, record);
                refused += value != null && partition.take(record, value, wait) ? 0 : 1;
                slowestFirst.add(slowest);
            }
        }
        release(waiting, untilMillis, arrivals);
    }

    private static void release(Queue<Numbered> waiting, long beforeMillis, Consumer<Arrival> arrivals) {
        while (!waiting.isEmpty() && waiting.element().arrival().clockMillis() < beforeMillis) {
            arrivals.accept(waiting.remove().arrival());
        }
    }

    /** The networks in force where the topic now begins. Their own records have expired. */
    private List<NetworkVersion> olderNetworks() {
        scan.rewind();
        ConsumerRecord<String, byte[]> oldest = scan.next(0);
        long begins = oldest == null ? Long.MAX_VALUE : oldest.timestamp();
        return PublishedNetworks.read(cluster).values().stream()
                .map(versions -> versions.values().stream()
                        .reduce((kept, later) -> later.writtenMillis() <= begins ? later : kept)
                        .orElseThrow())
                .map(entry -> new NetworkVersion(
                        entry.version().version(), null, entry.version().network(), List.of()))
                .toList();
    }

    @Override
    public void close() {
        scan.close();
    }
}
