package io.reanchor.schemas;

import io.reanchor.avro.AppliedAction;
import io.reanchor.avro.CommandResult;
import io.reanchor.avro.DeadLetter;
import io.reanchor.avro.DeviceEvent;
import io.reanchor.avro.MeasurementPart;
import io.reanchor.avro.NetworkPart;
import io.reanchor.avro.Notice;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.PlanPart;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.ReconfigurationRequest;
import io.reanchor.avro.RegionStatus;
import io.reanchor.avro.SessionLatency;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** Every topic of a deployment. */
public final class Topics {
    private static final Duration DAY = Duration.ofDays(1);
    private static final Duration WEEK = Duration.ofDays(7);
    private static final Duration MONTH = Duration.ofDays(30);

    public static final Topic<DeviceEvent> DEVICE_EVENTS = new Topic<>("device-events", DeviceEvent.class, WEEK);
    public static final Topic<OperatorCommand> COMMANDS = new Topic<>("commands", OperatorCommand.class, MONTH);
    public static final Topic<PlanPart> PLANS = new Topic<>("plans", PlanPart.class, WEEK);
    public static final Topic<NetworkPart> NETWORKS = new Topic<>("networks", NetworkPart.class, null);
    public static final Topic<SessionLatency> SESSION_LATENCY =
            new Topic<>("session-latency", SessionLatency.class, DAY);
    public static final Topic<QosWindow> QOS_WINDOWS = new Topic<>("qos-windows", QosWindow.class, MONTH);
    public static final Topic<ReconfigurationRequest> RECONFIGURATION_REQUESTS =
            new Topic<>("reconfiguration-requests", ReconfigurationRequest.class, WEEK);
    public static final Topic<PlanUpdate> PLAN_UPDATES = new Topic<>("plan-updates", PlanUpdate.class, MONTH);
    public static final Topic<CommandResult> COMMAND_RESULTS =
            new Topic<>("command-results", CommandResult.class, MONTH);
    public static final Topic<RegionStatus> REGION_STATUS = new Topic<>("region-status", RegionStatus.class, null);
    public static final Topic<AppliedAction> ACTIONS = new Topic<>("actions", AppliedAction.class, WEEK);
    public static final Topic<OrderedStep> STEPS = new Topic<>("steps", OrderedStep.class, WEEK);
    public static final Topic<DeadLetter> DEAD_LETTERS = new Topic<>("dead-letters", DeadLetter.class, MONTH);

    public static final Topic<Notice> NOTICES = new Topic<>("notices", Notice.class, WEEK);

    public static final Topic<MeasurementPart> MEASUREMENTS = new Topic<>("measurements", MeasurementPart.class, null);

    /** A connector's memory: each session of its core, as the opening that would bring it about now. */
    public static final Topic<DeviceEvent> POLLED_SESSIONS = new Topic<>("polled-sessions", DeviceEvent.class, null);

    /** Joins the stream-app's two stages, in a format private to it. */
    public static final Topic<byte[]> REGION_INPUTS = new Topic<>("region-inputs", byte[].class, WEEK);

    /** The topics that must share one partition count, so that a region has the same partition in each. */
    public static final List<Topic<?>> BY_REGION = List.of(
            REGION_INPUTS,
            COMMANDS,
            PLANS,
            QOS_WINDOWS,
            RECONFIGURATION_REQUESTS,
            PLAN_UPDATES,
            COMMAND_RESULTS,
            REGION_STATUS,
            ACTIONS,
            STEPS);

    public static final List<Topic<?>> ALL = Stream.<Topic<?>>concat(
                    Stream.of(
                            DEVICE_EVENTS,
                            NETWORKS,
                            SESSION_LATENCY,
                            DEAD_LETTERS,
                            NOTICES,
                            MEASUREMENTS,
                            POLLED_SESSIONS),
                    BY_REGION.stream())
            .toList();

    private Topics() {}

    /** The partition that Kafka's default hash gives a key, such as a region's name. */
    public static int partitionOf(String key, int partitions) {
        return Utils.toPositive(Utils.murmur2(key.getBytes(StandardCharsets.UTF_8))) % partitions;
    }
}
