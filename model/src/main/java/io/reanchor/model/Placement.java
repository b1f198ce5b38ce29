package io.reanchor.model;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * Which instances run where, and which of them serve each session.
 *
 * @param standby the ids of the instances that are kept running with no session, for sessions to come
 */
public record Placement(
        List<Instance> instances, List<Assignment> sessions, List<Rejection> rejected, Set<String> standby) {
    /**
     * One session's place.
     *
     * @param instances an instance id for each function of its chain
     * @param paths empty if every hop takes its shortest path; otherwise the node ids of the hop into each function,
     *     with an empty list where that hop takes the shortest
     */
    public record Assignment(String id, List<String> instances, List<List<String>> paths) {
        public Assignment {
            instances = List.copyOf(instances);
            paths = List.copyOf(paths);
        }

        public Assignment(String id, List<String> instances) {
            this(id, instances, List.of());
        }
    }

    /** A session that has no place, and why. */
    public record Rejection(String id, String reason) {}

    public Placement {
        instances = List.copyOf(instances);
        sessions = List.copyOf(sessions);
        rejected = List.copyOf(rejected);
        standby = Collections.unmodifiableSet(new TreeSet<>(standby));
    }

    public Placement(List<Instance> instances, List<Assignment> sessions, List<Rejection> rejected) {
        this(instances, sessions, rejected, Set.of());
    }
}
