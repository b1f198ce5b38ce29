package io.reanchor.cli.service;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.reanchor.model.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** The JDK's HTTP server, for a few routes that answer with text. It starts in milliseconds. */
public final class SmallServer implements AutoCloseable {
    private static final int THREADS = 4;

    static {
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
    }

    public record Reply(int status, String contentType, String body) {}

    @FunctionalInterface
    public interface Routes {
        Reply answer(HttpExchange request) throws IOException;
    }

    private final HttpServer server;
    private final ExecutorService threads;
    private final String host;

    private SmallServer(HttpServer server, String host, Routes routes) {
        this.server = server;
        this.host = host;
        threads = Executors.newFixedThreadPool(THREADS, task -> {
            Thread thread = new Thread(task, "http");
            thread.setDaemon(true);
            return thread;
        });
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            try (exchange) {
                send(routes.answer(exchange), exchange);
            }
        });
        server.start();
    }

    /** Listens, on a free port if given 0. The title starts the message if it cannot. */
    public static SmallServer start(String title, String host, int port, Routes routes) {
        try {
            return new SmallServer(HttpServer.create(new InetSocketAddress(host, port), 0), host, routes);
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException(
                    title + " cannot listen on " + host + ":" + port + ": " + e.getMessage() + ".", e);
        }
    }

    public String url() {
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdown();
    }

    private static void send(Reply reply, HttpExchange exchange) throws IOException {
        byte[] body = reply.body().getBytes(StandardCharsets.UTF_8);
        boolean head = exchange.getRequestMethod().equals("HEAD");
        exchange.getResponseHeaders().set("Content-Type", reply.contentType());
        exchange.sendResponseHeaders(reply.status(), head ? -1 : body.length);
        if (!head) {
            exchange.getResponseBody().write(body);
        }
    }
}
