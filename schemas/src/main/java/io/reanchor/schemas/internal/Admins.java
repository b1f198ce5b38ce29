package io.reanchor.schemas.internal;

import io.reanchor.model.BadInputException;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;

/** Waits for an admin client, and words its failures for a user. */
public final class Admins {
    private static final int PATIENCE_MILLIS = 5_000;

    private Admins() {}

    public static boolean anyBrokerAnswers(Admin admin) {
        try {
            return !admin.describeCluster(new DescribeClusterOptions().timeoutMs(PATIENCE_MILLIS))
                    .nodes()
                    .get()
                    .isEmpty();
        } catch (ExecutionException e) {
            return false;
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    public static <T> T await(KafkaFuture<T> future, String brokers) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            Throwable cause = e.getCause();
            if (cause instanceof TimeoutException) {
                throw new TimeoutException("No Kafka broker answers at " + brokers
                        + ". Check the address and the security settings, or start one with 'reanchor broker'.");
            }
            if (cause instanceof AuthenticationException) {
                throw new BadInputException("Kafka at " + brokers + " refused the login: " + cause.getMessage(), e);
            }
            throw cause instanceof KafkaException known ? known : new KafkaException(e);
        }
    }
}
