package io.reanchor.stream.device;

import io.reanchor.stream.order.Change;

/** Where the device stage's results go. */
@FunctionalInterface
public interface DeviceOutput {
    void change(String region, Change change);

    /** An event changed nothing, and its device is in no region that could count it. */
    default void ignoredOutsideRegions() {}

    /** A session has ended because its device was silent for too long. */
    default void expired(String session) {}
}
