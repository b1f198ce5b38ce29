package io.reanchor.schemas.serde;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

/** An HTTP server that gives set replies and notes what it was asked. A path's last reply repeats. */
final class ScriptedRegistry implements AutoCloseable {
    record Reply(int status, String body) {}

    record Call(String line, String contentType, String authorization, String body) {}

    final List<Call> calls = new CopyOnWriteArrayList<>();
    private final Map<String, Deque<Reply>> script = new HashMap<>();
    private final HttpServer server;

    ScriptedRegistry() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", exchange -> {
            try (exchange) {
                String line = exchange.getRequestMethod() + " "
                        + exchange.getRequestURI().getPath();
                calls.add(new Call(
                        line,
                        exchange.getRequestHeaders().getFirst("Content-Type"),
                        exchange.getRequestHeaders().getFirst("Authorization"),
                        new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8)));
                Reply reply = next(line);
                byte[] body = reply.body().getBytes(StandardCharsets.UTF_8);
                exchange.sendResponseHeaders(reply.status(), body.length);
                exchange.getResponseBody().write(body);
            }
        });
        server.start();
    }

    synchronized ScriptedRegistry on(String line, int status, String body) {
        script.computeIfAbsent(line, key -> new ArrayDeque<>()).add(new Reply(status, body));
        return this;
    }

    private synchronized Reply next(String line) {
        Deque<Reply> replies = script.get(line);
        if (replies == null) {
            return new Reply(404, "<html>Not here</html>");
        }
        return replies.size() > 1 ? replies.poll() : replies.peek();
    }

    String url() {
        return "http://localhost:" + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
