package io.reanchor.console;

import io.reanchor.console.board.Board;
import io.reanchor.console.board.PlanArchive;
import io.reanchor.console.http.Api;
import io.reanchor.console.http.ApiServer;
import io.reanchor.console.http.Health;
import io.reanchor.console.http.Listener;
import io.reanchor.console.ingest.IngestRules;
import io.reanchor.console.kafka.Feed;
import io.reanchor.console.kafka.Follower;
import io.reanchor.console.kafka.Loop;
import io.reanchor.console.kafka.Outbox;
import io.reanchor.console.webhook.Endpoint;
import io.reanchor.console.webhook.Webhook;
import io.reanchor.schemas.Cluster;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;

/** A running console: the page, the API, HTTP ingest and the webhook, over one deployment's topics. */
public final class ConsoleService implements AutoCloseable {
    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final List<Loop> loops = new ArrayList<>();
    private final List<Follower> followers = new ArrayList<>();
    private final Clock clock = Clock.systemUTC();
    private @Nullable Webhook webhook;
    private String url = "";

    private ConsoleService() {}

    /**
     * Starts to serve, and reads the topics from their beginning in the background. They must exist.
     *
     * @param endpoint where to post the steps that an orchestrator must take; null for nowhere
     * @throws BadInputException if the address cannot be listened on
     */
    public static ConsoleService start(
            Cluster cluster, Listener listener, IngestRules rules, @Nullable Endpoint endpoint) {
        ConsoleService console = new ConsoleService();
        try {
            console.open(cluster, listener, rules, endpoint);
            return console;
        } catch (RuntimeException e) {
            console.close();
            throw e;
        }
    }

    private void open(Cluster cluster, Listener listener, IngestRules rules, @Nullable Endpoint endpoint) {
        Board board = new Board();
        for (List<Feed<?>> feeds : board.feeds()) {
            Follower follower = new Follower(cluster, feeds, clock);
            followers.add(follower);
            run("console-" + feeds.get(0).topic().name(), follower);
        }
        Producer<String, byte[]> producer = cluster.producer(Outbox.PRODUCER_SETTINGS);
        closers.push(() -> producer.close(Duration.ofSeconds(2)));
        Api api = new Api(board, new PlanArchive(cluster), new Outbox(cluster, producer), rules, this::health, clock);
        ApiServer server = ApiServer.start(listener, api);
        closers.push(server::close);
        url = server.url();
        if (endpoint != null) {
            webhook = new Webhook(cluster, endpoint, clock);
            run("console-webhook", webhook);
        }
    }

    private void run(String name, Loop.Work work) {
        Loop loop = Loop.start(name, work);
        loops.add(loop);
        closers.push(loop::close);
    }

    private Health health() {
        return new Health(
                ready(),
                followers.get(0).caughtUp(),
                followers.stream().allMatch(Follower::connected),
                webhook == null ? null : webhook.error(),
                clock.instant());
    }

    /** The page's address. */
    public String url() {
        return url;
    }

    /** Whether it has read all that the topics held when it started. */
    public boolean ready() {
        return followers.stream().allMatch(Follower::caughtUp);
    }

    /** Why it has stopped working, if it has. */
    public Optional<Throwable> failure() {
        return loops.stream().flatMap(loop -> loop.failure().stream()).findFirst();
    }

    @Override
    public synchronized void close() {
        while (!closers.isEmpty()) {
            closers.pop().run();
        }
    }
}
