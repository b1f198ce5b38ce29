package io.reanchor.console.secret;

import io.reanchor.model.BadInputException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** HMAC-SHA256 under one key. Safe to share between threads. */
public final class KeyedHash {
    private static final String ALGORITHM = "HmacSHA256";
    private static final int LEAST_BYTES = 16;

    private final SecretKeySpec key;

    /** The {@code option} is what an error calls the key. */
    public KeyedHash(byte[] key, String option) {
        if (key.length < LEAST_BYTES) {
            throw new BadInputException(option + " is too short: it needs " + LEAST_BYTES
                    + " bytes. Make one with 'openssl rand -hex 24'.");
        }
        this.key = new SecretKeySpec(key, ALGORITHM);
    }

    public byte[] of(String text) {
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key);
            return mac.doFinal(text.getBytes(StandardCharsets.UTF_8));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no " + ALGORITHM, e);
        }
    }
}
