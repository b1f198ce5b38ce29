package io.reanchor.schemas.serde;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.reanchor.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** HTTP to one of a registry's URLs. While none answers, a call waits until one does or its thread is interrupted. */
final class RegistryConnection {
    private static final Logger LOG = LoggerFactory.getLogger(RegistryConnection.class);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String CONTENT_TYPE = "application/vnd.schemaregistry.v1+json";
    private static final Set<Integer> PASSING = Set.of(408, 429, 500, 502, 503, 504);
    private static final int TRIES_PER_URL = 2;
    private static final int TIMEOUT_MILLIS = 10_000;

    record Reply(int status, JsonNode body) {
        int errorCode() {
            return body.path("error_code").asInt();
        }

        String message() {
            return body.path("message").asText("");
        }
    }

    /** The base holds no credentials, so it may be shown. */
    private record Endpoint(String base, @Nullable String authorization) {}

    private final List<Endpoint> endpoints = new ArrayList<>();
    private final Map<String, String> headers = new TreeMap<>();
    private final @Nullable SSLSocketFactory tls;
    private volatile int preferred;

    RegistryConnection(Map<String, String> settings) {
        for (String url : settings.getOrDefault("schema.registry.url", "").split(",", -1)) {
            endpoints.add(endpoint(url.strip(), settings));
        }
        Map.of(
                        "bearer.auth.logical.cluster",
                        "target-sr-cluster",
                        "bearer.auth.identity.pool.id",
                        "Confluent-Identity-Pool-Id")
                .forEach((setting, header) -> {
                    if (settings.containsKey(setting)) {
                        headers.put(header, settings.get(setting));
                    }
                });
        tls = RegistryTls.socketFactory(settings);
    }

    /** A GET, or with a body a POST. */
    Reply call(String path, @Nullable JsonNode body) {
        RegistryRetry patience = new RegistryRetry();
        while (true) {
            try {
                return tryEach(path, body);
            } catch (IOException e) {
                patience.pause(toString(), e);
            }
        }
    }

    void check() {
        try {
            tryEach("/schemas/types", null);
        } catch (IOException e) {
            throw new KafkaException(
                    "No schema registry answers at " + this
                            + ". Check --schema-registry, or start one with 'reanchor broker'.",
                    e);
        }
    }

    private Reply tryEach(String path, @Nullable JsonNode body) throws IOException {
        IOException last = null;
        int first = preferred;
        for (int attempt = 0; attempt < endpoints.size() * TRIES_PER_URL; attempt++) {
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptException("Interrupted while waiting for the schema registry");
            }
            int index = (first + attempt / TRIES_PER_URL) % endpoints.size();
            try {
                Reply reply = exchange(endpoints.get(index), path, body);
                preferred = index;
                return reply;
            } catch (IOException e) {
                LOG.debug("{}{} failed", endpoints.get(index).base(), path, e);
                last = e;
            }
        }
        throw requireNonNull(last);
    }

    private Reply exchange(Endpoint endpoint, String path, @Nullable JsonNode body) throws IOException {
        HttpURLConnection http =
                (HttpURLConnection) URI.create(endpoint.base() + path).toURL().openConnection();
        if (tls != null && http instanceof HttpsURLConnection https) {
            https.setSSLSocketFactory(tls);
        }
        http.setConnectTimeout(TIMEOUT_MILLIS);
        http.setReadTimeout(TIMEOUT_MILLIS);
        http.setRequestProperty("Accept", CONTENT_TYPE + ", application/json");
        headers.forEach(http::setRequestProperty);
        if (endpoint.authorization() != null) {
            http.setRequestProperty("Authorization", endpoint.authorization());
        }
        if (body != null) {
            http.setRequestProperty("Content-Type", CONTENT_TYPE);
            http.setDoOutput(true);
            try (OutputStream out = http.getOutputStream()) {
                out.write(JSON.writeValueAsBytes(body));
            }
        }
        int status = http.getResponseCode();
        try (InputStream in = status < 400 ? http.getInputStream() : http.getErrorStream()) {
            byte[] answer = in == null ? new byte[0] : in.readAllBytes();
            if (PASSING.contains(status)) {
                throw new IOException("HTTP " + status);
            }
            if (status == 401 || status == 403) {
                throw new BadInputException("The registry at " + endpoint.base() + " refused access (HTTP " + status
                        + "). Check basic.auth.user.info or bearer.auth.token.");
            }
            return new Reply(status, parsed(answer));
        }
    }

    private static JsonNode parsed(byte[] answer) throws IOException {
        try {
            return JSON.readTree(answer);
        } catch (JsonProcessingException e) {
            return MissingNode.getInstance();
        }
    }

    private static Endpoint endpoint(String url, Map<String, String> settings) {
        String shown = url.replaceFirst("^(\\w+://)?.*@", "$1");
        String complaint = "'" + shown + "' is not a registry's URL. Write it like http://localhost:8081.";
        URI uri;
        try {
            uri = new URI(url);
        } catch (URISyntaxException e) {
            // The cause would quote the URL with its password.
            throw new BadInputException(complaint);
        }
        if (uri.getAuthority() == null || !List.of("http", "https").contains(String.valueOf(uri.getScheme()))) {
            throw new BadInputException(complaint);
        }
        if (url.lastIndexOf('@')
                > url.indexOf(uri.getRawAuthority()) + uri.getRawAuthority().length()) {
            throw new BadInputException(
                    "The password in the registry's URL holds a /, ? or #. Give it as basic.auth.user.info.");
        }
        String token = settings.get("bearer.auth.token");
        String user = settings.getOrDefault("basic.auth.user.info", uri.getUserInfo());
        String authorization = null;
        if (token != null) {
            if (!token.strip().matches("\\p{Print}*")) {
                throw new BadInputException("bearer.auth.token holds a character that a token cannot have.");
            }
            authorization = "Bearer " + token.strip();
        } else if (user != null) {
            authorization = "Basic " + Base64.getEncoder().encodeToString(user.getBytes(StandardCharsets.UTF_8));
        }
        return new Endpoint(shown.replaceFirst("/+$", ""), authorization);
    }

    @Override
    public String toString() {
        return endpoints.stream().map(Endpoint::base).collect(Collectors.joining(", "));
    }
}
