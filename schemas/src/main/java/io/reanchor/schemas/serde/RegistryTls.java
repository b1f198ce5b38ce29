package io.reanchor.schemas.serde;

import io.reanchor.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Map;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** The trust store and key store named by {@code schema.registry.ssl.*}. */
final class RegistryTls {
    private static final String SSL = "schema.registry.ssl.";

    private RegistryTls() {}

    /** Null where the JVM's own stores apply. */
    static @Nullable SSLSocketFactory socketFactory(Map<String, String> settings) {
        try {
            KeyStore trusted = store(settings, "truststore");
            KeyStore own = store(settings, "keystore");
            if (trusted == null && own == null) {
                return null;
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(trusted);
            KeyManager[] keys = null;
            if (own != null) {
                KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
                String password = settings.getOrDefault(
                        SSL + "key.password", settings.getOrDefault(SSL + "keystore.password", ""));
                factory.init(own, password.toCharArray());
                keys = factory.getKeyManagers();
            }
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys, trust.getTrustManagers(), null);
            return context.getSocketFactory();
        } catch (IOException | GeneralSecurityException e) {
            throw new BadInputException("The stores named by " + SSL + "* cannot be read: " + e, e);
        }
    }

    private static @Nullable KeyStore store(Map<String, String> settings, String kind)
            throws IOException, GeneralSecurityException {
        String location = settings.get(SSL + kind + ".location");
        if (location == null) {
            return null;
        }
        String type = settings.getOrDefault(SSL + kind + ".type", KeyStore.getDefaultType());
        String password = settings.get(SSL + kind + ".password");
        boolean pem = type.equalsIgnoreCase("PEM") && kind.equals("truststore");
        KeyStore store = KeyStore.getInstance(pem ? KeyStore.getDefaultType() : type);
        try (InputStream in = Files.newInputStream(Path.of(location))) {
            if (pem) {
                store.load(null, null);
                for (Certificate certificate :
                        CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                    store.setCertificateEntry("trusted-" + store.size(), certificate);
                }
            } else {
                store.load(in, password == null ? null : password.toCharArray());
            }
        }
        return store;
    }
}
