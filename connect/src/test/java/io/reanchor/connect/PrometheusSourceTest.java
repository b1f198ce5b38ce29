package io.reanchor.connect;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.avro.OperatorCommand;
import io.reanchor.connect.FakeServer.Answer;
import io.reanchor.model.Network;
import io.reanchor.model.file.NetworkFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Prometheus has a sample of each probe for every second. Both measured links are published with 1,000 us. */
class PrometheusSourceTest {
    private static final String LINK = "\"from\": \"east\", \"to\": \"west\"";
    private static final String STEADY = "\"from\": \"north\", \"to\": \"west\"";
    private static final double FAILS = 0;
    private static final double SILENT = -1;

    /** By labels: the one-way delay in us at each second. */
    private final Map<String, IntToDoubleFunction> probes = new TreeMap<>(Map.of(STEADY, second -> 1_000));

    private FakeServer prometheus;
    private Lab lab;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        prometheus = new FakeServer(this::answer);
        lab = new Lab(folder, "prometheus: " + prometheus.url());
    }

    @AfterEach
    void stop() {
        prometheus.close();
    }

    private int second() {
        return (int) (lab.nowMillis - Lab.START) / 1_000;
    }

    private Answer answer(FakeServer.Call call) {
        boolean success = call.url().queryParameter("query").startsWith("probe_success");
        StringJoiner series = new StringJoiner(",");
        probes.forEach((labels, delay) -> {
            String values = IntStream.rangeClosed(Math.max(0, second() - 20), second())
                    .filter(second -> delay.applyAsDouble(second) != SILENT)
                    .mapToObj(second -> "[%d, \"%s\"]"
                            .formatted(
                                    Lab.START / 1_000 + second,
                                    success
                                            ? Math.signum(delay.applyAsDouble(second))
                                            : 2e-6 * delay.applyAsDouble(second)))
                    .collect(Collectors.joining(","));
            if (!values.isEmpty()) {
                series.add("{\"metric\": {" + labels + "}, \"values\": [" + values + "]}");
            }
        });
        return Answer.ok(
                "{\"status\": \"success\", \"data\": {\"resultType\": \"matrix\", \"result\": [" + series + "]}}");
    }

    /** Polls every 5 s, and returns each change with its second. */
    private List<String> changesUntil(int lastSecond) {
        List<String> changes = new ArrayList<>();
        while (second() < lastSecond) {
            lab.nowMillis += 5_000;
            lab.poll();
            lab.take(OperatorCommand.class).stream()
                    .flatMap(command -> command.getMeasurements().stream())
                    .forEach(each -> changes.add(second() + " " + each.getA() + " "
                            + (each.getUp() ? Objects.toString(each.getDelayUs(), "up") : "down")));
        }
        return changes;
    }

    @Test
    void aChangeThatLastsIsSentOnceAndOneThatPassesNever() {
        probes.put(LINK, second -> second >= 100 || (second >= 40 && second < 60) ? 3_000 : 1_040);
        assertThat(changesUntil(300)).containsExactly("130 east 3000.0");
    }

    @Test
    void theFirstMeasurementsReplaceThePublishedDelaysInOneVersionHoweverTheyScatter() {
        probes.put(LINK, second -> 300 + second % 5 * 200);
        probes.put(STEADY, second -> second < 12 ? SILENT : 500);
        assertThat(changesUntil(300)).containsExactly("30 east 700.0", "30 north 500.0");
    }

    @Test
    void jitterOfAnyKindBringsNoChangeAfterTheFirst() {
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            DoubleSupplier jitter = List.<DoubleSupplier>of(
                            () -> 2_000 * (0.5 + random.nextDouble()),
                            () -> 1_500 + 600 * random.nextExponential(),
                            () -> random.nextInt(10) < 3 ? 9_000 : 2_000 + random.nextInt(50))
                    .get(seed % 3);
            int scrapeMillis = List.of(1_000, 5_000).get(seed % 2);
            DelaySamples samples = new DelaySamples(ProbeRules.DEFAULTS);
            double inForce = 100;
            int changes = 0;
            for (int time = 0; time < 300_000; time += scrapeMillis) {
                samples.add(time, 2e-6 * jitter.getAsDouble());
                if (samples.contradict(inForce)) {
                    inForce = samples.medianMicros();
                    changes++;
                }
            }
            assertThat(changes).as("seed %d", seed).isOne();
        }
    }

    @Test
    void aFailureAndItsEndAreSentButLostProbesAreNot() {
        probes.put(LINK, second -> second % 7 == 0 || (second >= 50 && second < 100) ? FAILS : 1_000);
        probes.put("\"site\": \"west\"", second -> second >= 200 && second < 220 ? FAILS : 1);
        assertThat(changesUntil(300))
                .containsExactly("60 east down", "130 east 1000.0", "210 west down", "250 west up");
    }

    @Test
    void aFlappingLinkStaysDownUntilItIsSteady() {
        probes.put(LINK, second -> second < 1_200 && second % 60 < 15 ? FAILS : 1_000);
        assertThat(changesUntil(1_500))
                .containsExactly("10 east down", "45 east 1000.0", "70 east down", "1215 east 1000.0");
    }

    @Test
    void aLinkThatOneEndStillReachesIsUp() {
        probes.put(LINK, second -> FAILS);
        probes.put("\"from\": \"west\", \"to\": \"east\"", second -> 1_000);
        assertThat(changesUntil(100)).isEmpty();
    }

    @Test
    void silenceIsStaleAndNoFailure() {
        probes.put(LINK, second -> second < 50 ? 1_000 : SILENT);
        assertThat(changesUntil(200)).isEmpty();
        assertThat(lab.findings.stale())
                .containsExactly(
                        "In lab, no probe of the link between east and west has run lately. Its last values hold.");

        probes.clear();
        assertThat(lab.poll()).isEqualTo("The queries give no series with the labels from and to, or site.");
        prometheus.answers = call -> new Answer(422, null, "{\"status\": \"error\", \"error\": \"too many samples\"}");
        assertThat(lab.poll()).endsWith("/api/v1/query answers with HTTP 422: too many samples.");
        prometheus.answers = call -> Answer.ok("<html>Sign in</html>");
        assertThat(lab.poll()).endsWith("does not answer as Prometheus does.");
        assertThat(lab.sent).isEmpty();
    }

    @Test
    void whenEveryProbeFailsTheProberIsSuspected() {
        probes.put(STEADY, second -> second >= 20 && second < 98 ? FAILS : 1_000);
        probes.put(LINK, second -> second >= 20 && second < 102 ? FAILS : 1_000);
        assertThat(changesUntil(90)).isEmpty();
        assertThat(lab.poll()).contains("That points to the prober");
        assertThat(changesUntil(200)).isEmpty();
    }

    @Test
    void soItIsWhenOnlyTheLinksAnswerButNotWhenOneSiteExplainsThemAll() {
        probes.put("\"site\": \"east\"", second -> second < 60 ? FAILS : 1);
        probes.put("\"site\": \"west\"", second -> second < 60 || second >= 100 ? FAILS : 1);
        probes.put(STEADY, second -> second >= 100 ? FAILS : 1_000);
        probes.put(LINK, second -> second >= 100 ? FAILS : 1_000);
        assertThat(changesUntil(200)).containsExactly("110 east down", "110 north down", "110 west down");
    }

    @Test
    void delaysThatStopWhileTheProbesSucceedAreStale() {
        changesUntil(30);
        prometheus.answers = call -> call.url().queryParameter("query").startsWith("probe_success")
                ? answer(call)
                : Answer.ok("{\"data\": {\"resultType\": \"matrix\", \"result\": []}}");
        changesUntil(130);
        assertThat(lab.poll()).isEqualTo("delayQuery gives no link, so no delay is measured.");
        assertThat(lab.findings.stale()).hasSize(1);
    }

    @Test
    void afterARestartItCarriesOnFromTheNetworkInForce() {
        Network cut = Lab.NETWORK.with(
                Lab.NETWORK.withSitesDown(List.of("west")).sites(),
                Lab.NETWORK.links().subList(0, 2));
        lab.regions = new Regions(List.of(new Regions.Region(Lab.NETWORK, cut, 7)));
        probes.put(LINK, second -> 2_000);
        assertThat(changesUntil(120)).containsExactly("30 east 2000.0");
        assertThat(lab.findings.stale()).singleElement().asString().contains("site west");
    }

    @Test
    void namesThatMatchNoNetworkOrSeveralAreListed() {
        Network twin = NetworkFile.parse(
                NetworkFile.toJson(Lab.NETWORK).replace("lab", "twin").replace("north", "south"), "twin");
        lab.regions = Regions.of(List.of(Lab.NETWORK, twin));
        probes.put(LINK, second -> 5_000);
        probes.put(LINK + ", \"network\": \"twin\"", second -> 5_000);
        probes.put("\"site\": \"wets\"", second -> 1);
        probes.put("\"job\": \"websites\"", second -> 1);
        assertThat(changesUntil(60)).containsExactly("30 east 5000.0");
        assertThat(lab.findings.unmatched())
                .containsExactly(
                        "No network has site wets.",
                        "Several networks have the link between east and west. Say which is meant, under \"network\".");
    }
}
