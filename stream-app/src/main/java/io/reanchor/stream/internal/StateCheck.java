package io.reanchor.stream.internal;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.BadInputException;
import io.reanchor.schemas.Cluster;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.internal.Admins;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Makes sure that a deployment's state is still there. Kafka Streams would start from nothing without a word, and the
 * regions would forget what runs and number their plans from 1 again.
 */
public final class StateCheck {
    public static final String DEVICES = "devices";
    public static final String REGIONS = "regions";

    public static final String RESET = " To start again from nothing, stop the services and run 'reanchor reset'.";

    private final Cluster cluster;
    private final Admin admin;

    public StateCheck(Cluster cluster, Admin admin) {
        this.cluster = cluster;
        this.admin = admin;
    }

    public static String changelog(Cluster cluster, String stage) {
        return cluster.groupId("stream-app") + "-" + stage + "-changelog";
    }

    /** Throws a {@link BadInputException} if any state is lost, or no longer fits the topics. */
    public void all() {
        // In this order, since another process may be writing: what is found first must be backed by what is read
        // later.
        Map<String, Set<Integer>> expected = Map.of(DEVICES, withState(DEVICES), REGIONS, withState(REGIONS));
        for (String stage : List.of(REGIONS, DEVICES)) {
            String changelog = changelog(cluster, stage);
            String input = cluster.name(stage.equals(DEVICES) ? Topics.DEVICE_EVENTS : Topics.REGION_INPUTS);
            int made = partitions(changelog);
            int now = partitions(input);
            if (made > 0 && made != now) {
                throw new BadInputException(
                        input + " has " + now + " partitions, but the state in " + changelog + " was made for "
                                + made
                                + ". State belongs to a partition, so the count must never change. Do not delete the changelog."
                                + " Start a second deployment with more partitions under another --topic-prefix, and move the producers to it."
                                + RESET);
            }
            Set<Integer> stored = holdingRecords(changelog, IsolationLevel.READ_UNCOMMITTED);
            requireNonNull(expected.get(stage)).stream()
                    .filter(partition -> !stored.contains(partition))
                    .findFirst()
                    .ifPresent(partition -> {
                        throw lost(stage, partition);
                    });
        }
        Set<Integer> inputsLeft = holdingRecords(cluster.name(Topics.REGION_INPUTS), IsolationLevel.READ_COMMITTED);
        if (!Collections.disjoint(inputsLeft, requireNonNull(expected.get(REGIONS)))
                && read(Topics.REGION_INPUTS).isEmpty()
                && read(Topics.DEVICE_EVENTS).isEmpty()) {
            throw new BadInputException("The group " + cluster.groupId("stream-app")
                    + " has lost its offsets, so every input would be applied twice."
                    + " Set them with Kafka's kafka-consumer-groups tool, to the time at which the stream-app stopped."
                    + RESET);
        }
    }

    /** The same for one task, which has found its store empty. */
    public void empty(String stage, int partition) {
        if (withState(stage).contains(partition)) {
            throw lost(stage, partition);
        }
    }

    private BadInputException lost(String stage, int partition) {
        return new BadInputException(
                "The stream-app's state is lost: this deployment has run before, but partition " + partition + " of "
                        + changelog(cluster, stage) + " is empty or gone. Restore that topic if you can." + RESET);
    }

    /** The partitions whose tasks have left their mark on other topics. */
    private Set<Integer> withState(String stage) {
        Set<Integer> regions = holdingRecords(cluster.name(Topics.REGION_STATUS), IsolationLevel.READ_COMMITTED);
        return stage.equals(REGIONS) || regions.isEmpty() ? regions : read(Topics.DEVICE_EVENTS);
    }

    /** The partitions of which the stream-app has read something. */
    private Set<Integer> read(Topic<?> topic) {
        Set<Integer> partitions = new TreeSet<>();
        Admins.await(
                        admin.listConsumerGroupOffsets(cluster.groupId("stream-app"))
                                .partitionsToOffsetAndMetadata(),
                        cluster.bootstrapServers())
                .forEach((partition, offset) -> {
                    if (partition.topic().equals(cluster.name(topic)) && offset != null && offset.offset() > 0) {
                        partitions.add(partition.partition());
                    }
                });
        return partitions;
    }

    private Set<Integer> holdingRecords(String topic, IsolationLevel isolation) {
        List<TopicPartition> partitions = IntStream.range(0, partitions(topic))
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .toList();
        Map<TopicPartition, ListOffsetsResultInfo> ends = offsets(partitions, OffsetSpec.latest(), isolation);
        Set<Integer> holding = new TreeSet<>();
        offsets(partitions, OffsetSpec.earliest(), isolation).forEach((partition, start) -> {
            if (start.offset() < requireNonNull(ends.get(partition)).offset()) {
                holding.add(partition.partition());
            }
        });
        return holding;
    }

    private Map<TopicPartition, ListOffsetsResultInfo> offsets(
            List<TopicPartition> partitions, OffsetSpec which, IsolationLevel isolation) {
        return Admins.await(
                admin.listOffsets(
                                partitions.stream().collect(Collectors.toMap(Function.identity(), partition -> which)),
                                new ListOffsetsOptions(isolation))
                        .all(),
                cluster.bootstrapServers());
    }

    /** 0 if there is no such topic. */
    private int partitions(String topic) {
        try {
            return requireNonNull(Admins.await(
                                    admin.describeTopics(List.of(topic)).allTopicNames(), cluster.bootstrapServers())
                            .get(topic))
                    .partitions()
                    .size();
        } catch (UnknownTopicOrPartitionException e) {
            return 0;
        }
    }
}
