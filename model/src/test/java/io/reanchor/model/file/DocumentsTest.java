package io.reanchor.model.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reanchor.model.Action;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Cost;
import io.reanchor.model.Demand;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import io.reanchor.model.Role;
import io.reanchor.model.Session;
import io.reanchor.model.Weights;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentsTest {
    @TempDir
    Path folder;

    @Test
    void aProblemIsReadInWholeUnitsWithItsDefaults() {
        Problem problem = ProblemFile.parse(Samples.PROBLEM, "text");

        assertThat(problem.weights()).isEqualTo(new Weights(0.5, 0, 0, 0, 0.25, 0));
        assertThat(problem.sessions())
                .containsExactly(
                        new Session("u1", "u1", "007", Demand.of("direct", 100_000, 10_000, 950_000), List.of("psa-1")),
                        new Session("u2", "d", "007", new Demand("twice", 1, 1_000, 1_000_000, 2, 1), List.of()));
        assertThat(problem.network().links())
                .containsExactly(new Link("007", "Café", 10_700, 10_000_000), new Link("hub", "Café", 1, 1));
        assertThat(problem.network().roles().get(0)).isEqualTo(new Role("psa", 2_000_000, 50_000, 7, 1, 1.5, 1));
        assertThat(problem.sessions().get(0).cell())
                .isSameAs(problem.sessions().get(1).cell());
    }

    @ParameterizedTest
    @ValueSource(strings = {"problem.json", "problem.json.gz"})
    void aWrittenProblemReadsBackTheSame(String name) {
        Problem problem = ProblemFile.parse(Samples.PROBLEM, "text");

        ProblemFile.write(problem, folder.resolve("new").resolve(name));

        assertThat(ProblemFile.read(folder.resolve("new").resolve(name))).isEqualTo(problem);
    }

    @Test
    void aWrittenPlanReadsBackTheSameWithItsTime() {
        Plan plan = PlanFile.parse(Samples.PLAN, "text");
        Instant time = Instant.parse("2026-01-05T08:01:00Z");

        PlanFile.write(plan, time, folder.resolve("plan.json"));

        assertThat(PlanFile.readDated(folder.resolve("plan.json"))).isEqualTo(new PlanFile.Dated(plan, time));
        assertThat(plan.placement().sessions().get(0).paths()).containsExactly(List.of("007", "Café"), List.of());
        assertThat(plan.cost()).isEqualTo(new Cost(0.125, 0, 0, 0, 1e-12, 0, 0.5));
        assertThat(plan.actions().get(0).kind()).isEqualTo(Action.Kind.MOVE_SESSIONS);
    }

    @Test
    void yamlKeepsIdsAsWrittenAndFollowsAnchors() {
        Network network = NetworkFile.parse("""
                Name: no
                ran_rtt_us: 500
                dataNetworkUs: "100"
                roles:
                  psa: &role {cpu: 2, processingUs: 50}
                  i-upf: {<<: *role, cpu: 4}
                sites: [{id: 1.10, cpu: 40}]
                cells: [{id: 010}]
                links: [{a: 010, b: 1.10, delayUs: 5, mbps: 1e4}]
                """, "text");

        assertThat(network.name()).isEqualTo("no");
        assertThat(network.roles())
                .containsExactly(Role.of("psa", 2_000_000, 50_000), Role.of("i-upf", 4_000_000, 50_000));
        assertThat(network.links()).containsExactly(new Link("010", "1.10", 5_000, 10_000_000));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            "activation"      | "activaton"     | line 5: weights.activaton is not a known key. Did you mean 'activation'?
            "cpu": 0.1        | "cpu": -0.1     | line 2: sessions[0].cpu must be at least 0.000001, not '-0.1'
            "cpu": 0.1        | "cpu": "0,1"    | sessions[0].cpu must be a number with a decimal point and no comma
            "id": "u2"        | "id": "u1"      | line 3: sessions[1].id 'u1' is already the id of a session
            "chain": "direct" | "chain": "direc" | sessions[0].chain 'direc' is not a known chain. Did you mean 'direct'?
            ["psa-1"]         | ["psa-1", "x"]  | sessions[0].instances has 2 ids, but the chain 'direct' needs 1
            "a": "hub"        | "a": "007"      | line 15: network.links[1] joins '007' and 'Café' a second time
            "after": 0}]      | "after": 2}]    | network.chains.twice[2].after must be the index of an earlier function
            "lat": 41.98,     | ``              | line 12: network.sites[1].lat is missing
            "ranRttUs": 500   | "name": "again" | network.name is given twice
            "share": 0.75     | "share": NaN    | line 6: not valid JSON at column
            """)
    void aFaultIsGivenWithItsPlace(String right, String wrong, String message) {
        assertThatThrownBy(() -> ProblemFile.parse(Samples.PROBLEM.replace(right, wrong), "p.json"))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("p.json, line ")
                .hasMessageContaining(message);
    }

    @Test
    void anotherProgramsFieldsAreIgnored() {
        String extended = Samples.NETWORK.replace("\"ncgi\"", "\"vendor\": {\"x\": []}, \"ecgi\": 4, \"ncgi\"");

        assertThat(NetworkFile.parse(extended, "text")).isEqualTo(NetworkFile.parse(Samples.NETWORK, "text"));
    }

    @Test
    void aProblemStandsForItsNetworkInAnyLetterCase() {
        assertThat(NetworkFile.parse(Samples.PROBLEM.replace("\"network\"", "\"Network\""), "text"))
                .isEqualTo(NetworkFile.parse(Samples.NETWORK, "text"));
    }

    @Test
    void aNetworkWhoseCellsHaveATypeIsNotTakenForALog() throws IOException {
        Path file = Files.writeString(folder.resolve("n.json"), """
                {"name": "n", "ranRttUs": 500, "dataNetworkUs": 100,
                 "cells": [
                  {"id": "c", "type": "macro"}],
                 "roles": {"psa": {"cpu": 2, "processingUs": 50}}, "sites": [{"id": "s", "cpu": 4}], "links": []}
                """);

        assertThat(Inspection.of(TextInput.of(file), new Faults("n.json"))).isInstanceOf(Inspection.OfNetwork.class);
    }

    @Test
    void deepNestingAndAliasesThatMultiplyAreRefused() {
        StringBuilder laughs = new StringBuilder("a0: &a0 [x, x, x, x, x, x, x, x]\n");
        IntStream.range(1, 12)
                .forEach(i -> laughs.append("a%d: &a%d [%s]\n".formatted(i, i, ("*a" + (i - 1) + ", ").repeat(8))));

        for (String text :
                List.of("{\"a\":".repeat(100_000), "a: " + "[".repeat(100_000), "a: &a [*a]", laughs.toString())) {
            assertThatThrownBy(() -> SettingsFile.parse(text, "text"))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageMatching("(?s).*(limit|exceeded).*");
        }
    }

    @Test
    void aFailedWriteLeavesTheOldFile() throws IOException {
        Path file = Files.writeString(folder.resolve("kept.txt"), "old");

        assertThatThrownBy(() -> OutputFile.write(file, out -> {
                    out.write("new");
                    throw new IOException("disk full");
                }))
                .hasRootCauseMessage("disk full");

        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("kept.txt");
    }

    @Test
    void textThatLooksLikeAFormulaStaysTextInACsv() {
        StringWriter text = new StringWriter();

        new CsvWriter(text).row("=1+1", " @x", "a,\"b\"", -3, 0.000_01, null, true);

        assertThat(text).hasToString("'=1+1,' @x,\"a,\"\"b\"\"\",-3,0.00001,,true\n");
    }
}
