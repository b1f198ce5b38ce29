package io.reanchor.console.webhook;

import io.reanchor.console.secret.KeyedHash;
import io.reanchor.model.BadInputException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;

/** Where the webhook posts, and the secret that signs each message in the manner of Standard Webhooks. */
public final class Endpoint {
    private static final String ENCODED = "whsec_";
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    private final URI url;
    private final KeyedHash signer;
    private final boolean allAdmissions;

    /** A secret that starts with {@code whsec_} is Base64 after that; any other is taken as it is. */
    public Endpoint(URI url, String secret) {
        this(url, secret, false);
    }

    /** With {@code allAdmissions}, it hears of admissions in regions that do not re-anchor too. */
    public Endpoint(URI url, String secret, boolean allAdmissions) {
        if (url.getHost() == null || !List.of("http", "https").contains(String.valueOf(url.getScheme()))) {
            throw new BadInputException("--webhook must be an http or https URL, such as https://orchestrator/plans.");
        }
        this.url = url;
        this.allAdmissions = allAdmissions;
        signer = new KeyedHash(key(secret), "--webhook-secret");
    }

    private static byte[] key(String secret) {
        try {
            return secret.startsWith(ENCODED)
                    ? Base64.getDecoder().decode(secret.substring(ENCODED.length()))
                    : secret.getBytes(StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            throw new BadInputException("--webhook-secret starts with " + ENCODED + ", so the rest must be Base64.", e);
        }
    }

    /** A receiver written for plans alone gets nothing else, until a region re-anchors or it asks for more. */
    boolean wants(WebhookMessage message) {
        return allAdmissions || message.ofPlan() || message.first().getReanchoring();
    }

    HttpRequest request(String id, String body, Instant now) {
        String seconds = Long.toString(now.getEpochSecond());
        String signature = Base64.getEncoder().encodeToString(signer.of(id + "." + seconds + "." + body));
        return HttpRequest.newBuilder(url)
                .timeout(PATIENCE)
                .header("Content-Type", "application/json")
                .header("Idempotency-Key", id)
                .header("Webhook-Id", id)
                .header("Webhook-Timestamp", seconds)
                .header("Webhook-Signature", "v1," + signature)
                .POST(HttpRequest.BodyPublishers.ofString(body))
                .build();
    }
}
