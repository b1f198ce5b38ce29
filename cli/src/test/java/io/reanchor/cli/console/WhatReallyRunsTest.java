package io.reanchor.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.reanchor.cli.TestCluster;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag(TestCluster.BROKER)
class WhatReallyRunsTest {
    @TempDir
    Path folder;

    @Test
    void afterAFailedDeploymentTheRegionPlansAgainAndNoSessionIsLeftOnTheMissingInstance() {
        try (Town town = Town.settled(folder)) {
            town.move(10, "east");
            JsonNode deployment = town.until(
                            Town.REGION + "/plans/2",
                            plan -> plan.path("actionsRan").asBoolean())
                    .at("/detail/actions")
                    .valueStream()
                    .filter(action -> action.path("kind").asText().equals("deploy-instance"))
                    .findFirst()
                    .orElseThrow();
            assertThat(deployment.path("site").asText()).isEqualTo(Town.EAST);
            town.until(Town.REGION + "/sessions?cell=east", page -> sites(page).equals(Set.of(Town.EAST)));

            town.command(Map.of(
                    "type",
                    "report-failure",
                    "step",
                    Map.of(
                            "kind",
                            "deploy-instance",
                            "instance",
                            deployment.get("instance"),
                            "role",
                            "psa",
                            "site",
                            Town.EAST)));
            town.pass(2);

            JsonNode repair = town.until(
                    Town.REGION + "/plans/3",
                    plan -> plan.at("/plan/state").asText().equals("applied"));
            assertThat(repair.at("/plan/purpose").asText()).isEqualTo("failure");
            town.until(
                    Town.REGION + "/sessions?state=ok",
                    page -> page.get("matches").asInt() == 40 && sites(page).equals(Set.of(Town.WEST, "spare")));
            assertThat(town.until(
                                    Town.REGION + "/load",
                                    load -> load.findValuesAsText("site").contains("spare"))
                            .findValuesAsText("site"))
                    .doesNotContain(Town.EAST);
        }
    }

    private static Set<String> sites(JsonNode page) {
        return page.findValues("sites").stream()
                .map(sites -> sites.path(0).asText())
                .collect(Collectors.toSet());
    }
}
