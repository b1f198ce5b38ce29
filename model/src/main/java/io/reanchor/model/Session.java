package io.reanchor.model;

import java.util.List;

/**
 * An open session.
 *
 * @param instances the id of the instance that serves each function of its chain; empty if it is not placed yet
 */
public record Session(String id, String device, String cell, Demand demand, List<String> instances) {
    public Session {
        instances = List.copyOf(instances);
    }

    public boolean placed() {
        return !instances.isEmpty();
    }
}
