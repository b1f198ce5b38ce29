package io.reanchor.connect;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.TextNode;
import io.reanchor.connect.FakeServer.Answer;
import io.reanchor.console.ingest.Field;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.console.ingest.ServiceTable;
import io.reanchor.model.Event;
import io.reanchor.model.file.NetworkFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The items have the shape of the examples in Open5GS's pdu-info.c and ue-info.c. */
class Open5gsSourceTest {
    private static final long NORTH = 0x190001;

    private final List<String> pdus = new ArrayList<>();
    private final List<String> ues = new ArrayList<>();
    private Runnable beforeEachAnswer = () -> {};
    private FakeServer core;
    private Lab lab;

    @TempDir
    Path folder;

    @BeforeEach
    void start() throws IOException {
        core = new FakeServer(this::page);
        lab = labWith(IngestRules.DEFAULT);
    }

    private Lab labWith(IngestRules rules) throws IOException {
        return new Lab(folder, "open5gs: {amf: '%1$s', smf: '%1$s'}".formatted(core.url()), rules);
    }

    @AfterEach
    void stop() {
        core.close();
    }

    private Answer page(FakeServer.Call call) {
        beforeEachAnswer.run();
        List<String> all = call.url().encodedPath().equals("/pdu-info") ? pdus : ues;
        int size = Integer.parseInt(call.url().queryParameter("page_size"));
        int from = size * Integer.parseInt(call.url().queryParameter("page"));
        return Answer.ok("{\"items\": " + all.stream().skip(from).limit(size).toList() + ", \"pager\": {"
                + (from + size < all.size() ? "\"next\": \"?\"" : "") + "}}");
    }

    private static String device(String supi, String... sessions) {
        return "{\"supi\": \"" + supi + "\", \"pdu\": " + List.of(sessions) + "}";
    }

    private static String pdu(Object psi, String dnn, String upf) {
        return "{\"psi\": %s, \"dnn\": \"%s\", \"snssai\": {\"sst\": 1, \"sd\": \"ffffff\"}, \"pdu_state\": \"inactive\"%s}"
                .formatted(psi, dnn, upf == null ? "" : ", \"n3\": {\"upf\": {\"addr\": \"[" + upf + "]:2152\"}}");
    }

    private static String ue(String supi, long nci, long micros) {
        return "{\"supi\": \"%s\", \"location\": {\"timestamp\": %d, \"nr_cgi\": {\"plmn\": \"99970\", \"nci\": %d}}}"
                .formatted(supi, micros, nci);
    }

    private List<String> events() {
        lab.poll();
        return lab.take(Event.class).stream()
                .map(event -> {
                    if (event instanceof Event.Opened opened) {
                        return "opened " + opened.session() + " " + opened.cell() + " " + opened.upfAddress();
                    }
                    return event instanceof Event.Moved moved
                            ? "moved " + moved.device() + " " + moved.cell()
                            : "closed " + ((Event.Closed) event).session();
                })
                .toList();
    }

    @Test
    void differencesBecomeEvents() {
        pdus.add(device(
                "a", pdu(1, "internet", "10.0.0.7"), pdu(2, "ims", null), "{\"ebi\": 5, \"apn\": \"internet\"}"));
        ues.addAll(List.of(ue("a", NORTH, 9), ue("a", 0x20, 5), ue("", 0x20, 5)));
        assertThat(events()).containsExactly("opened a-1 north 10.0.0.7", "opened a-2 north null");
        assertThat(events()).isEmpty();

        ues.set(0, ue("a", 0x20, 10));
        assertThat(events()).containsExactly("moved a 000000020");

        pdus.set(0, device("a", pdu(1, "internet", "10.0.0.8")));
        assertThat(events()).containsExactly("closed a-2", "opened a-1 000000020 10.0.0.8");
        ues.clear();
        pdus.set(0, device("a", pdu(1, "internet", null)));
        assertThat(events()).isEmpty();
    }

    @Test
    void aSessionInAnUnknownCellGetsItsCellOnceANetworkHasIt() {
        pdus.add(device("a", pdu(1, "internet", null)));
        ues.add(ue("a", 0xabc, 1));
        assertThat(events()).containsExactly("opened a-1 null null");
        assertThat(lab.findings.unmatched()).containsExactly("No network has a cell with the ncgi 999-70-000000abc.");

        lab.regions = Regions.of(
                List.of(NetworkFile.parse(NetworkFile.toJson(Lab.NETWORK).replace("000190001", "000000ABC"), "lab")));
        assertThat(events()).containsExactly("moved a north");
    }

    @Test
    void theServiceTableAndThePseudonymsAreThoseOfTheIngest() throws IOException {
        IngestRules rules = new IngestRules(
                ServiceTable.read(Files.writeString(folder.resolve("services.yaml"), """
                services:
                  - {dnn: v2x, chain: direct, cpu: 0.1, mbps: 5, latencyUs: 900}
                  - {dnn: factory, chain: branched, cpu: 0.1, mbps: 5, latencyUs: 900}""")), "sixteen bytes or more");
        lab = labWith(rules);
        pdus.add(
                device("imsi-999700000000001", pdu(1, "V2X", null), pdu(2, "internet", null), pdu(3, "factory", null)));

        assertThat(events()).containsExactly("opened " + rules.pseudonym("imsi-999700000000001") + "-1 null null");
        assertThat(lab.findings.unmatched())
                .containsExactly("A service asks for the chain 'branched', which its network lacks.");
        assertThat(lab.findings.lines()).noneMatch(line -> line.contains("imsi"));
    }

    @Test
    void noAnswerButAWholeListClosesASession() {
        pdus.add(device("a", pdu(1, "internet", null)));
        assertThat(events()).hasSize(1);
        for (Answer broken : Arrays.asList(
                Answer.ok("{}"),
                Answer.ok("[]"),
                Answer.ok(""),
                Answer.ok("{\"items\": ["),
                Answer.ok("{\"items\": [], \"pager\": {\"truncated\": true}}"),
                new Answer(500, null, "Out of memory"),
                new Answer(400, null, ""),
                null)) {
            core.answers = call -> broken;
            assertThat(lab.poll()).isNotEmpty();
        }
        core.answers = this::page;
        pdus.set(0, device("a", pdu("\"x\"", "internet", null)));
        assertThat(events()).isEmpty();

        pdus.clear();
        assertThat(events()).containsExactly("closed a-1");
    }

    @Test
    void oneReadingMissesNoDeviceThatStaysHoweverThePagesShift() throws IOException {
        Open5gsList list = new Open5gsList(new Server(Field.root(new TextNode(core.url())), folder, false), "pdu-info");
        for (int seed = 0; seed < 25; seed++) {
            Random random = new Random(seed);
            pdus.clear();
            IntStream.range(0, random.nextInt(900)).forEach(i -> pdus.add("\"" + i + "\""));
            List<String> atFirst = List.copyOf(pdus);
            beforeEachAnswer = () -> {
                pdus.removeIf(any -> random.nextInt(40) == 0);
                IntStream.range(0, random.nextInt(20)).forEach(i -> pdus.add("\"new\""));
            };
            core.answers = call -> !call.url().queryParameter("page_size").equals("1") && random.nextInt(6) == 0
                    ? Answer.ok("{}")
                    : page(call);
            Set<String> seen = new HashSet<>();
            list.read(item -> seen.add(item.toString()));
            assertThat(atFirst.stream().filter(pdus::contains))
                    .as("seed %d", seed)
                    .isSubsetOf(seen);
        }
    }
}
