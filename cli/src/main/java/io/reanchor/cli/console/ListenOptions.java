package io.reanchor.cli.console;

import io.reanchor.cli.internal.HelpSection;
import io.reanchor.cli.internal.HelpSection.Heading;
import io.reanchor.console.http.Listener;
import io.reanchor.console.http.Permission;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a console listens, and whom it answers. */
@HelpSection(Heading.ACCESS)
public final class ListenOptions {
    static final int USUAL_PORT = 8080;

    @Option(
            names = "--host",
            paramLabel = "ADDRESS",
            defaultValue = "127.0.0.1",
            description = "The console's address. Any but loopback needs a token.")
    private String host;

    @HelpSection(Heading.MAIN)
    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "The console's port; 0 takes a free one. Default: " + USUAL_PORT + ".")
    private @Nullable Integer port;

    @Option(
            names = "--allowed-host",
            paramLabel = "NAME",
            split = ",",
            description = "A name that clients reach the console by, beside localhost and its addresses. Repeatable.")
    private @Nullable List<String> allowedHosts;

    @Option(
            names = "--read-token",
            paramLabel = "TOKEN",
            description = "Lets its holder see everything. Give tokens as variables, such as REANCHOR_READ_TOKEN.")
    private @Nullable String readToken;

    @Option(names = "--operate-token", paramLabel = "TOKEN", description = "Lets its holder do everything.")
    private @Nullable String operateToken;

    @Option(names = "--ingest-token", paramLabel = "TOKEN", description = "Lets its holder post events, and no more.")
    private @Nullable String ingestToken;

    public Listener listener() {
        return on(Objects.requireNonNullElse(port, USUAL_PORT));
    }

    /** The same, but on a free port if none was named and the usual one is taken. */
    public Listener listenerOnAnyPort() {
        Listener usual = listener();
        return port != null || usual.portIsFree() ? usual : on(0);
    }

    private Listener on(int chosenPort) {
        Map<Permission, String> tokens = new EnumMap<>(Permission.class);
        given(readToken).ifPresent(token -> tokens.put(Permission.READ, token));
        given(operateToken).ifPresent(token -> tokens.put(Permission.OPERATE, token));
        given(ingestToken).ifPresent(token -> tokens.put(Permission.INGEST, token));
        return new Listener(host, chosenPort, Objects.requireNonNullElse(allowedHosts, List.of()), tokens);
    }

    /** A secret that comes from a file often ends with a line break. */
    static Optional<String> given(@Nullable String secret) {
        return Optional.ofNullable(secret).map(String::strip);
    }
}
