package io.reanchor.connect;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.reanchor.console.ingest.Field;
import io.reanchor.model.file.Spelling;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import okhttp3.Credentials;
import okhttp3.HttpUrl;
import okhttp3.MediaType;
import okhttp3.OkHttpClient;
import okhttp3.Protocol;
import okhttp3.Request;
import okhttp3.RequestBody;
import okhttp3.Response;
import org.jspecify.annotations.Nullable;

/** An HTTP server that the connector asks, with the way to log in to it. */
final class Server {
    static final List<String> KEYS = List.of(
            "url", "token", "tokenFile", "user", "password", "passwordFile", "caFile", "certFile", "keyFile", "http2");

    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final int MOST_BYTES = 64 << 20;
    private static final ObjectMapper JSON = new ObjectMapper();

    private final HttpUrl url;
    private final OkHttpClient client;
    private final @Nullable Secret token;
    private final String user;
    private final Secret password;

    /** A body that is no JSON is missing. */
    record Reply(HttpUrl url, int status, @Nullable String location, JsonNode body) {
        boolean ok() {
            return status / 100 == 2;
        }

        /** The body, if the server did as it was asked. */
        JsonNode accepted() throws IOException {
            if (!ok()) {
                String why = Stream.of("error", "detail", "cause")
                        .map(field -> body.path(field).asText())
                        .filter(text -> !text.isBlank())
                        .findFirst()
                        .map(text -> ": " + Spelling.printable(text.substring(0, Math.min(200, text.length()))))
                        .orElse("");
                throw new IOException(shown(url) + " answers with HTTP " + status + why + "."
                        + (status == 401 || status == 403 ? " Check the token, or the user and password." : ""));
            }
            return body;
        }
    }

    @FunctionalInterface
    private interface Secret {
        String read() throws IOException;
    }

    /**
     * Reads a URL, or an object with {@link #KEYS}.
     *
     * @param folder where the files that it names are looked for
     * @param http2 whether to speak HTTP/2 without TLS, unless the settings say
     */
    Server(Field settings, Path folder, boolean http2) {
        Field all = settings.node().isObject() ? settings : new Field(JSON.createObjectNode(), settings.pointer());
        HttpUrl given = url(settings.node().isObject() ? settings.get("url") : settings);
        url = given.newBuilder().username("").password("").build();
        user = Objects.requireNonNullElse(all.get("user").optionalText(), given.username());
        token = secret(all, "token", folder);
        Secret named = secret(all, "password", folder);
        password = named != null ? named : given::password;
        all.get("user").require(named == null || !user.isEmpty(), "");
        all.require(token == null || user.isEmpty(), "has both a token and a user. Give one.");
        Field version = all.get("http2");
        version.require(!version.present() || version.node().isBoolean(), "must be true or false.");

        OkHttpClient.Builder builder =
                new OkHttpClient.Builder().callTimeout(PATIENCE).followRedirects(false);
        if (!url.isHttps() && version.node().asBoolean(http2)) {
            builder.protocols(List.of(Protocol.H2_PRIOR_KNOWLEDGE));
        }
        Tls.configure(builder, all, url.isHttps(), folder);
        client = builder.build();
    }

    /** The message does not quote it, since it may hold a password. */
    static HttpUrl url(Field field) {
        HttpUrl url = HttpUrl.parse(field.text().strip());
        if (url == null) {
            throw field.fault("must be a URL that starts with http:// or https://.");
        }
        return url;
    }

    /** A file is read for each request, so that its secret can be replaced. */
    private static @Nullable Secret secret(Field settings, String name, Path folder) {
        String text = settings.get(name).optionalText();
        Field file = settings.get(name + "File");
        if (!file.present()) {
            return text == null ? null : text::strip;
        }
        file.require(text == null, "is given beside " + name + ". Give one.");
        Tls.text(file, folder);
        Path path = folder.resolve(file.text());
        return () -> Files.readString(path).strip();
    }

    /** Its address, with this path added. */
    HttpUrl.Builder at(String path) {
        return url.newBuilder().addPathSegments(path);
    }

    Reply get(HttpUrl target) throws IOException {
        return send(new Request.Builder().url(target));
    }

    Reply delete(HttpUrl target) throws IOException {
        return send(new Request.Builder().url(target).delete(null));
    }

    Reply send(String method, HttpUrl target, String type, Object body) throws IOException {
        return send(new Request.Builder()
                .url(target)
                .method(method, RequestBody.create(JSON.writeValueAsBytes(body), MediaType.get(type))));
    }

    private Reply send(Request.Builder builder) throws IOException {
        Request request = withLogin(builder).build();
        try (Response response = client.newCall(request).execute()) {
            byte[] bytes = response.body().byteStream().readNBytes(MOST_BYTES + 1);
            if (bytes.length > MOST_BYTES) {
                throw new IOException("its answer is past the limit of " + (MOST_BYTES >> 20) + " MiB");
            }
            return new Reply(request.url(), response.code(), response.header("Location"), json(bytes));
        } catch (SSLException e) {
            throw new IOException(
                    "TLS with " + this + " failed. Check caFile, and the name in its certificate: " + e.getMessage(),
                    e);
        } catch (IOException e) {
            throw new IOException(this + " does not answer: " + e.getMessage() + ".", e);
        }
    }

    private Request.Builder withLogin(Request.Builder request) throws IOException {
        try {
            if (token != null) {
                return request.header("Authorization", "Bearer " + token.read());
            }
            return user.isEmpty()
                    ? request
                    : request.header("Authorization", Credentials.basic(user, password.read(), StandardCharsets.UTF_8));
        } catch (IOException | IllegalArgumentException e) {
            throw new IOException(
                    "The token or password for " + this + " cannot be read, or cannot go in a header.", e);
        }
    }

    private static JsonNode json(byte[] bytes) {
        try {
            return JSON.readTree(bytes);
        } catch (IOException notJson) {
            return MissingNode.getInstance();
        }
    }

    private static String shown(HttpUrl url) {
        return url.newBuilder().query(null).toString().replaceFirst("/$", "");
    }

    void close() {
        client.connectionPool().evictAll();
    }

    @Override
    public String toString() {
        return shown(url);
    }
}
