package io.reanchor.schemas.internal;

import java.time.Duration;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks the brokers for a sign of life every few seconds. A client that only waits cannot tell an outage from a lull. */
public final class BrokerWatch implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BrokerWatch.class);
    private static final int INTERVAL_MILLIS = 2_000;

    private final Admin admin;
    private final Thread thread = new Thread(this::run, "broker-watch");
    private volatile boolean reachable = true;

    /** The admin client is closed with it. */
    public BrokerWatch(Admin admin) {
        this.admin = admin;
        thread.setDaemon(true);
        thread.start();
    }

    public boolean reachable() {
        return reachable;
    }

    private void run() {
        try {
            while (true) {
                boolean answered = Admins.anyBrokerAnswers(admin);
                if (answered != reachable) {
                    LOG.warn(answered ? "Kafka answers again." : "No Kafka broker answers. Waiting for one.");
                }
                reachable = answered;
                Thread.sleep(INTERVAL_MILLIS);
            }
        } catch (InterruptedException | InterruptException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        thread.interrupt();
        admin.close(Duration.ZERO);
    }
}
