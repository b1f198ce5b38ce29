package io.reanchor.connect;

import io.reanchor.console.ingest.Field;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.SettingsFile;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import okhttp3.HttpUrl;
import org.jspecify.annotations.Nullable;

/** The connector's YAML file, as the sources that it names. */
final class ConnectFile {
    private static final List<String> KEYS =
            List.of("name", "interval", "prometheus", "open5gs", "subscriptions", "upfs");

    final String name;
    final long intervalMillis;

    /** Polled apart from the others, so that a core which hangs delays no news of a failure. */
    final List<Source> network = new ArrayList<>();

    /** In the order of polling: a region must know its UPFs before their sessions come. */
    final List<Source> core = new ArrayList<>();

    private final Path folder;

    static ConnectFile read(Path file, IngestRules rules, @Nullable String ingestToken, Clock clock) {
        try {
            return new ConnectFile(
                    Field.root(SettingsFile.read(file)),
                    file.toAbsolutePath().resolveSibling(""),
                    rules,
                    ingestToken,
                    clock);
        } catch (Field.Fault e) {
            throw new BadInputException(file + ": " + (e.pointer() + " " + e.reason()).strip(), e);
        }
    }

    private ConnectFile(Field root, Path folder, IngestRules rules, @Nullable String ingestToken, Clock clock) {
        this.folder = folder;
        root.allowOnly(KEYS);
        name = root.get("name").present()
                ? root.get("name").matching("[\\w.-]{1,50}", "up to 50 ASCII letters, digits, dots and dashes")
                : "connect";
        intervalMillis = ProbeRules.millis(root.get("interval"), 5_000);

        if (root.node().has("prometheus")) {
            Field prometheus = root.get("prometheus");
            network.add(new PrometheusSource(
                    new Prometheus(server(prometheus, false, ProbeRules.KEYS)),
                    ProbeRules.read(prometheus),
                    name,
                    clock));
        }
        Set<String> addresses = Set.of();
        if (root.get("upfs").present()) {
            UpfSource upfs = new UpfSource(root.get("upfs"), name, clock);
            addresses = upfs.addresses();
            core.add(upfs);
        }
        if (root.node().has("open5gs")) {
            Field open5gs = root.get("open5gs");
            open5gs.allowOnly(List.of("amf", "smf"));
            core.add(new Open5gsSource(
                    server(open5gs.get("amf"), false, List.of()),
                    server(open5gs.get("smf"), false, List.of()),
                    rules,
                    addresses,
                    name,
                    clock));
        }
        if (root.node().has("subscriptions")) {
            subscribe(root.get("subscriptions"), rules, ingestToken, clock);
        }
        root.require(
                !network.isEmpty() || !core.isEmpty(),
                "names nothing to watch. Give prometheus, open5gs, subscriptions or upfs.");
    }

    private void subscribe(Field settings, IngestRules rules, @Nullable String ingestToken, Clock clock) {
        settings.allowOnly(List.of("amf", "smf", "console", "renew"));
        settings.require(
                settings.get("amf").present() || settings.get("smf").present(), "needs an amf, an smf, or both.");
        HttpUrl console = Server.url(settings.get("console"));
        long renewMillis = Math.max(intervalMillis, ProbeRules.millis(settings.get("renew"), 30_000));
        for (EventExposure kind : EventExposure.values()) {
            String key = kind.name().toLowerCase(Locale.ROOT);
            if (settings.get(key).present()) {
                HttpUrl.Builder route = console.newBuilder().addPathSegments("api/v1/ingest/" + key);
                String uri = (ingestToken == null ? route : route.addQueryParameter("token", ingestToken)).toString();
                core.add(new Subscription(
                        kind,
                        server(settings.get(key), true, List.of()),
                        new EventExposure.Subscriber(uri, "reanchor-" + name),
                        renewMillis,
                        rules,
                        clock));
            }
        }
    }

    private Server server(Field settings, boolean http2, List<String> otherKeys) {
        if (settings.node().isObject()) {
            settings.allowOnly(
                    Stream.concat(Server.KEYS.stream(), otherKeys.stream()).toList());
        }
        return new Server(settings, folder, http2);
    }
}
