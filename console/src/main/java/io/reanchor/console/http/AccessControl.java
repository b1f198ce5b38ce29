package io.reanchor.console.http;

import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.reanchor.console.view.Json;
import io.reanchor.model.file.Spelling;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps out foreign hosts, other sites' pages, and requests without the right token. */
final class AccessControl {
    private static final String BEARER = "Bearer ";
    private static final String POLICY =
            "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

    /** What a caller's token allows. The page asks before anything else. */
    record Access(boolean tokenNeeded, boolean read, boolean operate) {}

    private final Listener listener;

    AccessControl(Listener listener) {
        this.listener = listener;
    }

    /** Runs before every route. */
    void screen(Context ctx) {
        ctx.header("Content-Security-Policy", POLICY);
        ctx.header("X-Content-Type-Options", "nosniff");
        ctx.header("Referrer-Policy", "same-origin");
        ctx.header("Cache-Control", "no-store");
        // HTTP/2 carries the host as :authority, which the URL reflects.
        String host = Objects.requireNonNullElseGet(
                ctx.header("Host"), () -> ctx.url().replaceFirst("^\\w+://([^/]*).*", "$1"));
        if (!listener.answersTo(host)) {
            throw new ApiError(
                    403,
                    "The console does not answer to the name " + Spelling.quoted(host)
                            + ". Allow it with --allowed-host.");
        }
        if (!ctx.method().equals(HandlerType.GET) && fromAnotherSite(ctx, host)) {
            throw new ApiError(403, "Another site's page cannot act on the console.");
        }
    }

    /** Browsers name a request's source in one of two headers, which a page cannot set. Other clients send neither. */
    private static boolean fromAnotherSite(Context ctx, String host) {
        String site = ctx.header("Sec-Fetch-Site");
        String origin = ctx.header("Origin");
        if (site != null) {
            return !site.equals("same-origin");
        }
        return origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host);
    }

    Access access(Context ctx) {
        Set<Permission> granted = listener.granted(token(ctx));
        return new Access(
                listener.needsToken(), granted.contains(Permission.READ), granted.contains(Permission.OPERATE));
    }

    Handler guard(Permission needed, Handler handler) {
        return ctx -> {
            // All that a core lets one choose about its notifications is their URL.
            boolean inUrl = needed == Permission.INGEST && listener.is(needed, ctx.queryParam("token"));
            Set<Permission> granted = listener.granted(token(ctx));
            if (!inUrl && granted.isEmpty()) {
                ctx.header("WWW-Authenticate", "Bearer");
                throw new ApiError(
                        401,
                        token(ctx) == null && ctx.queryParam("token") == null
                                ? "This console needs a token. Send it as 'Authorization: Bearer TOKEN'."
                                : "That token is not accepted.");
            }
            if (!inUrl && !granted.contains(needed)) {
                throw new ApiError(403, "That token may not " + Json.word(needed) + ".");
            }
            handler.handle(ctx);
        };
    }

    private static @Nullable String token(Context ctx) {
        String header = ctx.header("Authorization");
        return header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())
                ? header.substring(BEARER.length()).strip()
                : null;
    }
}
