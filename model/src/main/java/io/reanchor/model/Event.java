package io.reanchor.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that happened to a device. Times are milliseconds since the epoch. */
public sealed interface Event {
    long timeMillis();

    String device();

    /**
     * A session starts.
     *
     * @param cell null if the source does not know it: the session then waits for its device's location
     * @param instances the running instances that already serve it; empty to have Reanchor place it
     * @param upfAddress the address of the UPF that the core says serves it; null if the core does not say
     */
    record Opened(
            long timeMillis,
            String device,
            String session,
            @Nullable String cell,
            Demand demand,
            List<String> instances,
            @Nullable String upfAddress)
            implements Event {
        public Opened {
            instances = List.copyOf(instances);
        }

        public Opened(long timeMillis, String device, String session, @Nullable String cell, Demand demand) {
            this(timeMillis, device, session, cell, demand, List.of());
        }

        public Opened(
                long timeMillis,
                String device,
                String session,
                @Nullable String cell,
                Demand demand,
                List<String> instances) {
            this(timeMillis, device, session, cell, demand, instances, null);
        }
    }

    /** The device, with all its sessions, is handed over to a cell. */
    record Moved(long timeMillis, String device, String cell) implements Event {}

    /** A session ends. */
    record Closed(long timeMillis, String device, String session) implements Event {}
}
