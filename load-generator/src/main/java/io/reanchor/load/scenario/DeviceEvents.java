package io.reanchor.load.scenario;

import io.reanchor.load.layout.PaperSizes;
import io.reanchor.model.Event;
import java.time.Duration;
import java.util.Iterator;
import java.util.PriorityQueue;
import java.util.SplittableRandom;

/** Merges the events of all devices in time order. It holds one pending event for each device. */
final class DeviceEvents implements Iterator<Event> {
    /** Where sessions end, a device rests for this share of a session's length, and as many more devices take part. */
    private static final double REST = 0.25;

    private final long startMillis = Scenario.START.toEpochMilli();
    private final long endMillis;
    private final double sessionMillis;
    private final PriorityQueue<Device> devices = new PriorityQueue<>();

    DeviceEvents(Scenario scenario, RegionGrid regionGrid) {
        endMillis = scenario.duration().toMillis();
        Duration length = scenario.sessionLength();
        sessionMillis = length == null ? Double.POSITIVE_INFINITY : (double) length.toMillis();
        Streets streets = regionGrid.streets();
        SplittableRandom seeds = new SplittableRandom(scenario.seed());
        int count = scenario.sessions() + (length == null ? 0 : (int) Math.round(scenario.sessions() * REST));
        for (int number = 0; number < count; number++) {
            Mobility mobility = regionGrid.inhabitant(number, streets, (double) endMillis, seeds.split());
            enqueue(new Device(number, mobility, seeds.split(), number < scenario.sessions()));
        }
    }

    @Override
    public boolean hasNext() {
        return !devices.isEmpty();
    }

    @Override
    public Event next() {
        Device device = devices.remove();
        Event event = device.act();
        enqueue(device);
        return event;
    }

    private void enqueue(Device device) {
        if (device.dueMillis < endMillis) {
            devices.add(device);
        }
    }

    private final class Device implements Comparable<Device> {
        private final int number;
        private final String id;
        private final Mobility mobility;
        private final SplittableRandom random;
        private String cell;
        private boolean open;
        private int sessions;
        private long handoverMillis;
        /** When its session closes, or its next one opens. */
        private long changeMillis;

        private long dueMillis;

        Device(int number, Mobility mobility, SplittableRandom random, boolean openAtStart) {
            this.number = number;
            this.mobility = mobility;
            this.random = random;
            id = "d" + (number + 1);
            cell = mobility.cellId();
            handoverMillis = (long) mobility.nextHandover((double) endMillis);
            changeMillis = openAtStart ? 0 : after(0, sessionMillis * REST);
            dueMillis = changeMillis;
        }

        Event act() {
            long now = dueMillis;
            Event event;
            if (!open) {
                // An idle device is not heard of, so it catches up in silence.
                while (handoverMillis <= now) {
                    handOver();
                }
                sessions++;
                event = new Event.Opened(startMillis + now, id, session(), cell, PaperSizes.draw(random));
                open = true;
                changeMillis = after(now, sessionMillis);
            } else if (changeMillis <= handoverMillis) {
                event = new Event.Closed(startMillis + now, id, session());
                open = false;
                changeMillis = after(now, sessionMillis * REST);
            } else {
                handOver();
                event = new Event.Moved(startMillis + now, id, cell);
            }
            dueMillis = open ? Math.min(changeMillis, handoverMillis) : changeMillis;
            return event;
        }

        private void handOver() {
            cell = mobility.cellId();
            handoverMillis = (long) mobility.nextHandover((double) endMillis);
        }

        private String session() {
            return id + "-" + sessions;
        }

        private long after(long now, double meanMillis) {
            return Double.isInfinite(meanMillis) ? endMillis : now + 1 + (long) (meanMillis * random.nextExponential());
        }

        @Override
        public int compareTo(Device other) {
            return dueMillis != other.dueMillis
                    ? Long.compare(dueMillis, other.dueMillis)
                    : Integer.compare(number, other.number);
        }
    }
}
