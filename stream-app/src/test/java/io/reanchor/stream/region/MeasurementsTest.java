package io.reanchor.stream.region;

import static io.reanchor.stream.Street.moved;
import static io.reanchor.stream.Street.opened;
import static io.reanchor.stream.Street.psa;
import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.CommandResult;
import io.reanchor.avro.CommandType;
import io.reanchor.avro.Measurement;
import io.reanchor.avro.Mode;
import io.reanchor.avro.PlanState;
import io.reanchor.avro.Purpose;
import io.reanchor.avro.SessionLatency;
import io.reanchor.avro.SessionState;
import io.reanchor.model.Anticipation;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.stream.Recorder;
import io.reanchor.stream.Rig;
import io.reanchor.stream.Street;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.policy.Scheduler;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** On the street, a direct session reaches its own cell's site and the next on either side. */
class MeasurementsTest {
    private static CommandResult measure(Rig rig, String a, String b, boolean up, Double delayUs) {
        return rig.command(
                CommandType.measured,
                command -> command.setMeasurements(List.of(new Measurement(a, b, up, delayUs, Instant.EPOCH))));
    }

    private static Network inForce(Rig rig) {
        return Recorder.last(rig.out.networks);
    }

    private static Rig withOneSessionASiteAway(RegionSettings settings) {
        return new Rig(settings, psa("p", 1), psa("home", 0))
                .send(opened(1, "u", "c0", "p"))
                .until(2);
    }

    @Test
    void aSlowerLinkPutsItsSessionsOverBudgetAndTheyAreReanchored() {
        Rig rig = withOneSessionASiteAway(Rig.under(Scheduler.NEVER));
        assertThat(measure(rig, "s1", "s0", true, 50.0).getReason())
                .isEqualTo("In version 2 of the network, the link between s0 and s1 takes 50 us.");
        assertThat(rig.out.latest("u"))
                .extracting(SessionLatency::getState, SessionLatency::getLatencyUs)
                .containsExactly(SessionState.violation, 820.0);

        rig.command(CommandType.set_policy, command -> command.setPolicy("never+reanchor"));
        assertThat(rig.until(3).out.latest("u").getInstances()).containsExactly("home");
    }

    @Test
    void otherDelaysLeaveAPlanOnItsWayWhoeverSendsThem() {
        Rig rig = withOneSessionASiteAway(Rig.under(Scheduler.NEVER).live(60_000));
        rig.command(CommandType.reconfigure, command -> command);
        measure(rig, "s0", "s1", true, 50.0);
        rig.network(Street.withLinks(
                        Street.named("c"),
                        links -> links.map(link -> new Link(link.a(), link.b(), 11_000, link.kbps()))))
                .until(3)
                .solve();

        assertThat(rig.out.states()).containsExactly(PlanState.requested, PlanState.applied);
    }

    @Test
    void measuredDelaysLeaveTheLearnedMobilityAsItIs() {
        List<Anticipation> learned = new ArrayList<>();
        for (boolean measured : List.of(false, true)) {
            // With two links, c1 would change its zone if areas followed the measurements.
            Rig rig = new Rig(
                    RegionSettings.DEFAULTS.withPolicy(PolicySettings.DEFAULTS
                            .withScheduler(Scheduler.NEVER)
                            .withAnticipationWeight(5)),
                    psa("p", 1));
            rig.network(Street.withLinks(
                    Street.named("c"),
                    links -> Stream.concat(links, Stream.of(new Link("c1", "s2", 15_000, 1_000_000)))));
            rig.send(opened(1, "u", "c0", "p"));
            IntStream.range(1, 12).forEach(minute -> rig.send(moved(60 * minute + 5, "u", "c" + minute % 3)));
            rig.until(750);
            if (measured) {
                measure(rig, "c1", "s1", true, 40.0);
            }
            rig.command(CommandType.reconfigure, command -> command);
            learned.add(rig.lastRequest().problem().anticipation());
        }
        assertThat(learned.get(0).outlooks()).isNotEmpty();
        assertThat(learned.get(1)).isEqualTo(learned.get(0));
    }

    @Test
    void aFailureBringsAPlanAtOnceAndItsEndMendsWhatNoPlanHas() {
        Rig rig = withOneSessionASiteAway(Rig.under(Scheduler.NEVER).withMode(Mode.dry_run));
        measure(rig, "s0", "s1", false, null);
        assertThat(rig.lastRequest().purpose()).isEqualTo(Purpose.failure);
        assertThat(rig.solve().out.latest("u").getReason()).isEqualTo("the link from s0 to s1 has failed");

        measure(rig, "s0", "s1", true, null);
        assertThat(rig.out.latest("u").getState()).isEqualTo(SessionState.ok);
        measure(rig, "s1", null, false, null);
        assertThat(rig.out.latest("u").getReason()).isEqualTo("site s1 has failed");
        measure(rig, "s1", null, true, null);
        assertThat(inForce(rig)).isEqualTo(Street.named("c"));
    }

    @Test
    void anOperatorsNetworkKeepsTheMeasurementsAndTheyKeepTheOperatorsChanges() {
        Rig rig = new Rig(Rig.under(Scheduler.NEVER)).until(1);
        measure(rig, "s0", "s1", true, 50.0);
        measure(rig, "s2", null, false, null);
        Network published = Street.withLinks(
                Street.named("c").withSitesDown(List.of("s4")),
                links -> links.filter(link -> !link.a().equals("s3")));
        rig.network(published).until(2);
        assertThat(measure(rig, "s4", null, true, null).getReason()).isEqualTo("The network is as measured already.");
        measure(rig, "s3", "s4", true, 5.0);

        assertThat(rig.out.networks).hasSize(5).element(3).isEqualTo(published);
        assertThat(Recorder.last(rig.out.statuses).getNetworkVersion()).isEqualTo(5);
        assertThat(inForce(rig))
                .isEqualTo(Street.withLinks(
                        published.withSitesDown(List.of("s2")),
                        links -> links.map(
                                link -> link.a().equals("s0") ? new Link("s0", "s1", 50_000, link.kbps()) : link)));

        rig.command(CommandType.forget_measurements, command -> command);
        assertThat(inForce(rig)).isEqualTo(published);
    }

    @Test
    void aDelayThatIsNoNumberIsRefused() {
        Rig rig = new Rig(Rig.under(Scheduler.NEVER));
        assertThat(List.of(Double.NaN, -1.0, 1e30))
                .noneMatch(delay -> measure(rig, "s0", "s1", true, delay).getAccepted());
        assertThat(rig.out.networks).hasSize(1);
    }
}
