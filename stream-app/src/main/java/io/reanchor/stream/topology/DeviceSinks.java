package io.reanchor.stream.topology;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.reanchor.avro.NoticeKind;
import io.reanchor.model.file.Spelling;
import io.reanchor.stream.device.DeviceOutput;
import io.reanchor.stream.order.Change;

/** Sends on what a device stage says. */
final class DeviceSinks implements DeviceOutput {
    private final Batches batches;
    private final Notices notices;
    private final Counter unmatched;

    DeviceSinks(Batches batches, Notices notices, MeterRegistry meters) {
        this.batches = batches;
        this.notices = notices;
        unmatched = Counter.builder("reanchor.unmatched.events")
                .description("Closings from devices in no region")
                .register(meters);
    }

    @Override
    public void change(String region, Change change) {
        batches.add(region, change);
    }

    @Override
    public void ignoredOutsideRegions() {
        unmatched.increment();
        notices.add(
                NoticeKind.unmatched_closing,
                "A session closed on a device that is in no region. Its opening or its location may be lost.");
    }

    @Override
    public void expired(String session) {
        notices.add(
                NoticeKind.expired_session, "Session " + Spelling.quoted(session) + " was closed by --session-expiry.");
    }
}
