package io.reanchor.model.internal;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** IP addresses as cores and people write them. */
public final class IpAddress {
    private static final Pattern WITH_PORT = Pattern.compile("\\[(.+)](?::\\d+)?|([\\d.]+):\\d+");
    private static final Pattern V4 = Pattern.compile("((25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)(\\.(?=\\d)|$)){4}");

    private IpAddress() {}

    /** One spelling for each address, with no brackets and no port. Null if the text is no IP address. */
    public static @Nullable String canonical(String text) {
        Matcher port = WITH_PORT.matcher(text.strip());
        String host = port.matches() ? Objects.requireNonNullElse(port.group(1), port.group(2)) : text.strip();
        if (V4.matcher(host).matches()) {
            return host;
        }
        try {
            // In brackets it can only be an IPv6 literal, so no name is ever looked up.
            return host.matches("[\\p{XDigit}.]*:[\\p{XDigit}:.]+")
                    ? InetAddress.getByName("[" + host + "]").getHostAddress()
                    : null;
        } catch (UnknownHostException e) {
            return null;
        }
    }
}
