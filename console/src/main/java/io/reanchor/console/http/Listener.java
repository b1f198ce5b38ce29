package io.reanchor.console.http;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where the console listens, and whom it answers. With no token at all, anyone on this machine may do anything. */
public final class Listener {
    private static final int LEAST_TOKEN_CHARS = 16;

    private final String host;
    private final int port;
    private final boolean loopback;
    private final Set<String> names = new HashSet<>(Set.of("localhost"));
    private final Map<Permission, String> tokens = new EnumMap<>(Permission.class);

    /**
     * @param port 0 for a free one
     * @param allowedHosts the names that clients may reach it by, beside localhost and its addresses
     * @throws BadInputException if the host is not loopback and there is no token, or a token is weak
     */
    public Listener(String host, int port, List<String> allowedHosts, Map<Permission, String> tokens) {
        if (port < 0 || port > 65_535) {
            throw new BadInputException("--port must be from 0 to 65535, not " + port + ".");
        }
        this.host = host;
        this.port = port;
        this.tokens.putAll(tokens);
        loopback = address(host).isLoopbackAddress();
        names.add(withoutPort(host));
        allowedHosts.forEach(name -> names.add(withoutPort(name.strip())));
        this.tokens.forEach((permission, token) -> {
            if (token.length() < LEAST_TOKEN_CHARS || !token.matches("[!-~]+")) {
                throw new BadInputException(permission.option() + " needs at least " + LEAST_TOKEN_CHARS
                        + " ASCII characters and no spaces. Make one with 'openssl rand -hex 24'.");
            }
        });
        if (Set.copyOf(tokens.values()).size() < tokens.size()) {
            throw new BadInputException("Two of the tokens are the same, so one would allow what the other is for.");
        }
        if (!loopback && tokens.isEmpty()) {
            throw new BadInputException("Other machines can reach " + host + ", so the console needs a token there."
                    + " Set REANCHOR_OPERATE_TOKEN, REANCHOR_READ_TOKEN or both.");
        }
    }

    /** A free port of this machine's own, with no token. */
    public static Listener local() {
        return new Listener("127.0.0.1", 0, List.of(), Map.of());
    }

    private static InetAddress address(String host) {
        try {
            if (host.isBlank()) {
                throw new UnknownHostException();
            }
            return InetAddress.getByName(host);
        } catch (UnknownHostException e) {
            throw new BadInputException("--host: " + Spelling.quoted(host) + " is not an address or a known name.", e);
        }
    }

    private static String withoutPort(String authority) {
        return authority.toLowerCase(Locale.ROOT).replaceFirst("^(\\[.*]|[^:]*):\\d*$", "$1");
    }

    /** Whether nothing else listens there just now. */
    public boolean portIsFree() {
        try (ServerSocket probe = new ServerSocket(port, 1, address(host))) {
            return probe.isBound();
        } catch (IOException e) {
            return false;
        }
    }

    String host() {
        return host;
    }

    int port() {
        return port;
    }

    boolean needsToken() {
        return !tokens.isEmpty();
    }

    /** A stranger can point a name of their own at this machine, but cannot do so with a bare address. */
    boolean answersTo(String authority) {
        String name = withoutPort(authority);
        return names.contains(name)
                || name.matches(loopback ? "127(\\.\\d+){3}|\\[::1]" : "\\d+(\\.\\d+){3}|\\[[\\p{XDigit}:.]+]");
    }

    Set<Permission> granted(@Nullable String token) {
        if (!needsToken() || is(Permission.OPERATE, token)) {
            return Set.of(Permission.values());
        }
        return Stream.of(Permission.values()).filter(one -> is(one, token)).collect(Collectors.toSet());
    }

    boolean is(Permission permission, @Nullable String token) {
        String expected = tokens.get(permission);
        return expected != null
                && token != null
                && MessageDigest.isEqual(
                        token.getBytes(StandardCharsets.UTF_8), expected.getBytes(StandardCharsets.UTF_8));
    }
}
