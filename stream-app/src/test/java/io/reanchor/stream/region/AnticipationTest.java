package io.reanchor.stream.region;

import static io.reanchor.stream.Street.opened;
import static io.reanchor.stream.Street.psa;
import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.model.Anticipation;
import io.reanchor.stream.Rig;
import io.reanchor.stream.Street;
import io.reanchor.stream.policy.Scheduler;
import java.util.List;
import org.junit.jupiter.api.Test;

class AnticipationTest {
    private static final RegionSettings PLAIN = Rig.under(Scheduler.NEVER);
    private static final RegionSettings ANTICIPATING =
            PLAIN.withPolicy(PLAIN.policy().withAnticipationWeight(5));

    @Test
    void theFirstRequestCarriesTheCellsInUseOnlyIfPlansAnticipate() {
        assertThat(new Rig(PLAIN)
                        .send(opened(1, "u", "c3"))
                        .until(60)
                        .lastRequest()
                        .problem()
                        .anticipation())
                .isNull();

        Anticipation term = new Rig(ANTICIPATING)
                .send(opened(1, "u", "c3"))
                .until(60)
                .lastRequest()
                .problem()
                .anticipation();

        assertThat(term.weight()).isEqualTo(5);
        assertThat(term.outlooks())
                .hasSize(Street.SITES)
                .allMatch(outlook -> outlook.to().equals(List.of(new Anticipation.Share("c3", 1))));
    }

    @Test
    void aNewSessionTakesAFartherInstanceThatAlsoServesWhereItMayGo() {
        assertThat(seatOfNewcomer(PLAIN)).containsExactly("edge");
        assertThat(seatOfNewcomer(ANTICIPATING)).containsExactly("inner");
    }

    private static List<String> seatOfNewcomer(RegionSettings settings) {
        return new Rig(settings, psa("edge", 0), psa("inner", 1))
                .send(opened(1, "u", "c2"), opened(61, "new", "c0"))
                .until(70)
                .out
                .latest("new")
                .getInstances();
    }
}
