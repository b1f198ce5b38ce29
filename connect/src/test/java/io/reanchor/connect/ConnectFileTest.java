package io.reanchor.connect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.Upf;
import io.reanchor.connect.FakeServer.Answer;
import io.reanchor.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import okhttp3.tls.HandshakeCertificates;
import okhttp3.tls.HeldCertificate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConnectFileTest {
    private static final Answer ONE_PROBE = Answer.ok("""
            {"data": {"resultType": "vector", "result": [{"metric": {"site": "west"}, "value": [1767600000, "1"]}]}}""");

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            name: lab | names nothing to watch.
            promethus: http://p | has the unknown field 'promethus'. Did you mean 'prometheus'?
            `prometheus:` | /prometheus is missing.
            prometheus: localhost:9090 | /prometheus must be a URL that starts with http:// or https://.
            prometheus: {url: 'http://p', downAfter: 10} | /prometheus/downAfter must be a time from 100ms to 1d, such as 30s, not '10'.
            prometheus: {url: 'http://p', tolerance: 10} | /prometheus/tolerance must be a share below 1
            prometheus: {url: 'http://p', tokenFile: none} | /prometheus/tokenFile names 'none', which cannot be read.
            prometheus: {url: 'http://p', password: x} | /prometheus/user is missing.
            prometheus: {url: 'http://p', caFile: connect.yaml} | /prometheus names certificates, but its URL does not start with https://.
            prometheus: {url: 'https://p', caFile: connect.yaml} | /prometheus/caFile holds no certificate in PEM.
            open5gs: {amf: 'http://a'} | /open5gs/smf is missing.
            subscriptions: {amf: 'http://a'} | /subscriptions/console is missing.
            upfs: [{id: u, site: west, address: upf.lab}] | /upfs/0/address must be an IP address, not 'upf.lab'.
            upfs: [{id: u, site: west, address: '::1'}, {id: v, site: west, address: '0::1'}] | /upfs/1/address belongs to an earlier UPF too.
            """)
    void aFaultIsNamedWithItsPlace(String yaml, String fault) {
        assertThatThrownBy(() -> new Lab(folder, yaml))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(folder.resolve("connect.yaml") + ": " + fault);
    }

    @Test
    void eachRegionHearsOfItsUpfsOnce() throws IOException {
        Lab lab = new Lab(
                folder,
                "upfs: [{id: u, site: west, address: 10.0.0.7}, {id: v, site: wets, address: 10.0.0.8}, {id: w, role: x, site: east, address: 10.0.0.9}]");
        lab.poll();
        lab.poll();
        assertThat(lab.take(OperatorCommand.class))
                .flatExtracting(OperatorCommand::getUpfs)
                .containsExactly(new Upf("u", "psa", "west", "10.0.0.7", true));
        assertThat(lab.findings.unmatched()).containsExactly("No network has site wets.", "lab has no role 'x'.");
    }

    @Test
    void aTokenIsReadAnewForEachRequestAndNoMessageShowsAPassword() throws IOException {
        try (FakeServer prometheus = new FakeServer(call -> new Answer(401, null, ""))) {
            Files.writeString(folder.resolve("token"), "first\n");
            Lab lab = new Lab(folder, "prometheus: {url: '" + prometheus.url() + "', tokenFile: token}");
            lab.poll();
            Files.writeString(folder.resolve("token"), "second");
            lab.poll();
            new Lab(folder, "prometheus: {url: '" + prometheus.url() + "', user: ann, password: secret}").poll();
            String failure = new Lab(
                            folder, "prometheus: " + prometheus.url().replace("//", "//ann:secret@") + "/behind/proxy/")
                    .poll();

            assertThat(prometheus.calls)
                    .extracting(FakeServer.Call::authorization)
                    .containsExactly(
                            "Bearer first", "Bearer second", "Basic YW5uOnNlY3JldA==", "Basic YW5uOnNlY3JldA==");
            assertThat(failure)
                    .isEqualTo(
                            prometheus.url()
                                    + "/behind/proxy/api/v1/query answers with HTTP 401. Check the token, or the user and password.");
        }
    }

    @Test
    void tlsNeedsTheServersAuthorityAndTakesAClientsCertificate() throws IOException {
        HeldCertificate authority =
                new HeldCertificate.Builder().certificateAuthority(0).build();
        HeldCertificate server = new HeldCertificate.Builder()
                .addSubjectAlternativeName("127.0.0.1")
                .signedBy(authority)
                .build();
        HeldCertificate client =
                new HeldCertificate.Builder().signedBy(authority).build();
        Files.writeString(
                folder.resolve("ca.pem"),
                "# the lab's\r\n" + authority.certificatePem().replace("\n", "\r\n"));
        Files.writeString(folder.resolve("own.pem"), client.certificatePem());
        Files.writeString(folder.resolve("own.key"), client.privateKeyPkcs8Pem());
        try (FakeServer prometheus = new FakeServer(
                call -> ONE_PROBE,
                new HandshakeCertificates.Builder()
                        .heldCertificate(server)
                        .addTrustedCertificate(authority.certificate())
                        .build()
                        .sslContext())) {
            String start = "prometheus: {url: '" + prometheus.url() + "'";
            assertThat(new Lab(folder, start + ", caFile: ca.pem, certFile: own.pem, keyFile: own.key}").poll())
                    .isEmpty();
            assertThat(new Lab(folder, start + ", caFile: ca.pem}").poll()).isNotEmpty();
            assertThat(new Lab(folder, start + ", certFile: own.pem, keyFile: own.key}").poll())
                    .startsWith("TLS with " + prometheus.url() + " failed.");
        }
    }
}
