package io.reanchor.console;

import io.reanchor.avro.ActionKind;
import io.reanchor.avro.ActionStep;
import io.reanchor.avro.OrderedStep;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.QosWindow;
import io.reanchor.avro.StepCause;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Output records with plain values, for tests to adjust. */
public final class Records {
    public static final Instant START = Instant.parse("2026-01-05T08:00:00Z");

    private Records() {}

    public static Instant minute(int minute) {
        return START.plus(Duration.ofMinutes(minute));
    }

    /** The window that ends at this minute, with 1,000 sessions and θ 30. */
    public static QosWindow.Builder window(String region, int minute, int violations) {
        return QosWindow.newBuilder()
                .setRegion(region)
                .setWindowStart(minute(minute - 1))
                .setWindowEnd(minute(minute))
                .setNetworkVersion(1)
                .setSessions(1_000)
                .setViolations(violations)
                .setWaiting(0)
                .setUnserved(0)
                .setTheta(30)
                .setEvents(0)
                .setLateEvents(0)
                .setIgnoredEvents(0)
                .setInstances(40)
                .setActiveSites(4)
                .setStandingCost(0.2)
                .setScheduler("osr")
                .setReconfigure(false)
                .setReason("Waited: " + violations + " violations are below the threshold.");
    }

    public static PlanUpdate.Builder update(String region, long id, Purpose purpose, PlanState state, int minute) {
        return PlanUpdate.newBuilder()
                .setRegion(region)
                .setRequestId(id)
                .setPurpose(purpose)
                .setState(state)
                .setTime(minute(minute))
                .setRecordedAt(minute(minute))
                .setReason("It is " + state + ".")
                .setViolationsBefore(31);
    }

    /** A step that moves one session from psa-1 on site a to psa-2 on site b. */
    public static OrderedStep.Builder move(String region, long sequence, StepCause cause, String session) {
        return OrderedStep.newBuilder()
                .setRegion(region)
                .setSequence(sequence)
                .setTime(START)
                .setCause(cause)
                .setAction(ActionStep.newBuilder()
                        .setKind(ActionKind.move_sessions)
                        .setSessions(List.of(session))
                        .setFrom(List.of("psa-1"))
                        .setTo(List.of("psa-2"))
                        .build())
                .setCell("north")
                .setFromSites(List.of("a"))
                .setToSites(List.of("b"))
                .setLatencyBeforeUs(900.0)
                .setLatencyUs(700.0);
    }
}
