package io.reanchor.console.http;

import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.util.JavalinException;
import io.reanchor.console.view.WebFiles;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.eclipse.jetty.http2.server.HTTP2CServerConnectionFactory;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.ServerConnector;

/** Serves the page and the API on one port, over HTTP/1.1 and over HTTP/2 without TLS. */
public final class ApiServer implements AutoCloseable {
    private static final String V1 = "/api/v1/";
    private static final String REGION = V1 + "regions/{region}";
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html",
            "css", "text/css",
            "js", "text/javascript",
            "svg", "image/svg+xml",
            "yaml", "application/yaml");

    private final Javalin javalin;
    private final String host;

    private ApiServer(Javalin javalin, String host) {
        this.javalin = javalin;
        this.host = host;
    }

    public static ApiServer start(Listener listener, Api api) {
        Javalin javalin = Javalin.create(config -> {
            listen(config, listener);
            route(config.routes, new AccessControl(listener), api);
        });
        try {
            return new ApiServer(javalin.start(), listener.host());
        } catch (JavalinException e) {
            throw new BadInputException(
                    "The console cannot listen on " + listener.host() + ", port " + listener.port()
                            + ". The port may be in use: choose another with --port.",
                    e);
        }
    }

    private static void route(RoutesConfig routes, AccessControl gate, Api api) {
        RegionRoutes regions = new RegionRoutes(api);
        CommandRoutes commands = new CommandRoutes(api);
        IngestRoutes ingest = new IngestRoutes(api);
        ErrorResponses.install(routes);
        routes.before(gate::screen);

        routes.get("/", ctx -> file(ctx, "index.html"));
        routes.get("/assets/{name}", ctx -> file(ctx, ctx.pathParam("name")));
        routes.get(V1 + "openapi.yaml", ctx -> file(ctx, "openapi.yaml"));
        routes.get(V1 + "access", ctx -> Bodies.reply(ctx, gate.access(ctx)));

        BiConsumer<String, Function<Context, Object>> view = (path, read) ->
                routes.get(path, gate.guard(Permission.READ, ctx -> Bodies.reply(ctx, read.apply(ctx))));
        view.accept(V1 + "regions", ctx -> regions.all());
        view.accept(REGION, ctx -> regions.of(ctx).summary());
        view.accept(REGION + "/network", regions::network);
        view.accept(REGION + "/load", ctx -> regions.of(ctx).load());
        view.accept(REGION + "/observed", regions::observed);
        view.accept(REGION + "/windows", regions::windows);
        view.accept(REGION + "/plans", regions::plans);
        view.accept(REGION + "/plans/{plan}", regions::plan);
        view.accept(REGION + "/sessions", regions::sessions);
        view.accept(REGION + "/sessions/{session}", regions::session);
        view.accept(REGION + "/reanchorings", regions::reanchorings);
        view.accept(REGION + "/commands", ctx -> regions.of(ctx).commands().entries());
        view.accept(V1 + "dead-letters", ctx -> api.board().deadLetters());
        view.accept(V1 + "ingest", ctx -> ingest.counts());
        routes.get(REGION + "/plans/{plan}/actions.csv", gate.guard(Permission.READ, regions::actionsAsCsv));

        routes.post(REGION + "/commands", gate.guard(Permission.OPERATE, commands::submit));
        routes.post(V1 + "ingest/events", gate.guard(Permission.INGEST, ingest::events));
        routes.post(V1 + "ingest/amf", gate.guard(Permission.INGEST, ingest::amf));
        routes.post(V1 + "ingest/smf", gate.guard(Permission.INGEST, ingest::smf));
    }

    private static void listen(JavalinConfig config, Listener listener) {
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        config.http.prefer405over404 = true;
        config.jetty.addConnector((server, http) -> {
            ServerConnector connector = new ServerConnector(
                    server, new HttpConnectionFactory(http), new HTTP2CServerConnectionFactory(http));
            connector.setHost(listener.host());
            connector.setPort(listener.port());
            return connector;
        });
    }

    private static void file(Context ctx, String name) {
        String type = TYPES.get(name.substring(name.lastIndexOf('.') + 1));
        String text = WebFiles.find(name)
                .filter(found -> type != null)
                .orElseThrow(() -> new ApiError(404, "The page has no file " + Spelling.quoted(name) + "."));
        ctx.contentType(type + "; charset=utf-8").result(text.getBytes(StandardCharsets.UTF_8));
    }

    public String url() {
        String shown = host.equals("0.0.0.0") || host.equals("::") ? "localhost" : host;
        return "http://" + (shown.matches("[^\\[]*:.*") ? "[" + shown + "]" : shown) + ":" + javalin.port();
    }

    @Override
    public void close() {
        javalin.stop();
    }
}
