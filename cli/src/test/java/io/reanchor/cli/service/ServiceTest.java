package io.reanchor.cli.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ServiceTest {
    @Test
    void aServiceIsHealthyAtOnceReadyWhenItSaysSoAndNeitherAfterAFailure() throws IOException {
        try (Service service = new Service("test", "127.0.0.1", 0)) {
            assertThat(statuses(service)).containsExactly(200, 503);
            service.readyWhen(() -> true);
            assertThat(statuses(service)).containsExactly(200, 200);

            assertThatThrownBy(() -> service.runUntil(() -> Optional.of(new IOException("gone"))))
                    .hasRootCauseMessage("gone");

            assertThat(statuses(service)).containsExactly(503, 503);
        }
    }

    @Test
    void whatItOwnsClosesOnceAndTheNewestFirst() {
        List<String> closed = new ArrayList<>();
        Service service = new Service("test", "127.0.0.1", 0);
        service.own(() -> closed.add("broker"));
        service.own(() -> closed.add("client"));

        service.close();
        service.close();

        assertThat(closed).containsExactly("client", "broker");
    }

    private static List<Integer> statuses(Service service) throws IOException {
        List<Integer> statuses = new ArrayList<>();
        for (String path : List.of("/healthz", "/readyz")) {
            statuses.add(((HttpURLConnection)
                            URI.create(service.url() + path).toURL().openConnection())
                    .getResponseCode());
        }
        return statuses;
    }
}
