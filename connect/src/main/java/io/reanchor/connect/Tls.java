package io.reanchor.connect;

import io.reanchor.console.ingest.Field;
import io.reanchor.model.file.Spelling;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.regex.Pattern;
import okhttp3.OkHttpClient;
import okhttp3.tls.Certificates;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;

/** Reads a server's {@code caFile}, and the client's own {@code certFile} and {@code keyFile}, all in PEM. */
final class Tls {
    private static final int MOST_BYTES = 1 << 20;
    private static final Pattern CERTIFICATE =
            Pattern.compile("-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----");

    private Tls() {}

    static void configure(OkHttpClient.Builder client, Field settings, boolean https, Path folder) {
        Field authority = settings.get("caFile");
        Field own = settings.get("certFile");
        Field key = settings.get("keyFile");
        if (!authority.present() && !own.present() && !key.present()) {
            return;
        }
        settings.require(https, "names certificates, but its URL does not start with https://.");
        HandshakeCertificates.Builder certificates = new HandshakeCertificates.Builder();
        if (authority.present()) {
            certificates(authority, folder).forEach(certificates::addTrustedCertificate);
        } else {
            certificates.addPlatformTrustedCertificates();
        }
        if (own.present() || key.present()) {
            List<X509Certificate> chain = certificates(own, folder);
            String pem = CERTIFICATE
                            .matcher(text(own, folder))
                            .results()
                            .findFirst()
                            .orElseThrow()
                            .group() + "\n" + text(key, folder);
            try {
                certificates.heldCertificate(
                        HeldCertificate.decode(pem), chain.stream().skip(1).toArray(X509Certificate[]::new));
            } catch (IllegalArgumentException e) {
                throw key.fault(
                        "must hold the certificate's key, starting with BEGIN PRIVATE KEY. 'openssl pkcs8 -topk8 -nocrypt' converts one.");
            }
        }
        HandshakeCertificates built = certificates.build();
        client.sslSocketFactory(built.sslSocketFactory(), built.trustManager());
    }

    private static List<X509Certificate> certificates(Field file, Path folder) {
        try {
            List<X509Certificate> found = CERTIFICATE
                    .matcher(text(file, folder))
                    .results()
                    .map(block -> Certificates.decodeCertificatePem(block.group()))
                    .toList();
            file.require(!found.isEmpty(), "holds no certificate in PEM.");
            return found;
        } catch (IllegalArgumentException e) {
            throw file.fault("holds a certificate that is damaged.");
        }
    }

    /** The content of the small file that a setting names. */
    static String text(Field file, Path folder) {
        try (InputStream in = Files.newInputStream(folder.resolve(file.text()))) {
            return new String(in.readNBytes(MOST_BYTES), StandardCharsets.UTF_8);
        } catch (IOException | InvalidPathException e) {
            throw file.fault("names " + Spelling.quoted(file.text()) + ", which cannot be read.");
        }
    }
}
