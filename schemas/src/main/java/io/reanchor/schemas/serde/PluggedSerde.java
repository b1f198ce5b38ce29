package io.reanchor.schemas.serde;

import io.reanchor.model.BadInputException;
import java.io.EOFException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/**
 * Another library's serde, loaded by name, under the contract of our own. Confluent's reports a registry that is down
 * as it reports a bad record, so the causes decide which it was.
 */
final class PluggedSerde<V> extends BoundSerde<V> {
    private static final Pattern ERROR_CODE = Pattern.compile("error code: (\\d{3})");

    private final Serde<Object> delegate;
    private final String topic;
    private final Class<V> type;

    PluggedSerde(String className, Map<String, String> settings, String topic, Class<V> type) {
        this.topic = topic;
        this.type = type;
        // Also has Avro trust the generated classes.
        RecordSchemas.of(type);
        delegate = load(className);
        Map<String, Object> all = new HashMap<>();
        all.put("avro.remove.java.properties", "true");
        all.put("specific.avro.value.type", type.getName());
        all.putAll(settings);
        delegate.configure(all, false);
    }

    @SuppressWarnings("unchecked") // Each value is tested in decode.
    private static Serde<Object> load(String className) {
        try {
            return Class.forName(className)
                    .asSubclass(Serde.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | ClassCastException e) {
            throw new BadInputException(
                    Serdes.SERDE_CLASS + " names " + className + ", which is no Serde on the class path."
                            + " For Confluent's, build with './mvnw -Pconfluent package'.",
                    e);
        }
    }

    @Override
    byte[] encode(@Nullable Headers headers, V value) {
        return patiently(() -> headers == null
                ? delegate.serializer().serialize(topic, value)
                : delegate.serializer().serialize(topic, headers, value));
    }

    @Override
    V decode(@Nullable Headers headers, byte[] bytes) {
        Object value;
        try {
            value = patiently(() -> headers == null
                    ? delegate.deserializer().deserialize(topic, bytes)
                    : delegate.deserializer().deserialize(topic, headers, bytes));
        } catch (SerializationException e) {
            if (causes(e).anyMatch(cause -> status(cause) == 401 || status(cause) == 403)) {
                throw new BadInputException("The registry refused access. Check its credentials.", e);
            }
            Throwable root = causes(e).reduce(e, (outer, inner) -> inner);
            String detail = root instanceof EOFException ? "it ends too soon" : root.getMessage();
            throw new UndecodableException("the value is not a " + type.getSimpleName() + ": " + detail, e);
        }
        if (!type.isInstance(value)) {
            throw new UndecodableException("the value is not a " + type.getSimpleName());
        }
        return type.cast(value);
    }

    private <T> T patiently(Supplier<T> call) {
        RegistryRetry patience = null;
        while (true) {
            try {
                return call.get();
            } catch (KafkaException e) {
                if (causes(e).noneMatch(PluggedSerde::isOutage)) {
                    throw e;
                }
                patience = patience == null ? new RegistryRetry() : patience;
                patience.pause("its configured URL", e);
            }
        }
    }

    /** Not any IOException: Avro reports bytes that end too soon with one. */
    private static boolean isOutage(Throwable cause) {
        int status = status(cause);
        return cause instanceof SocketException
                || cause instanceof SocketTimeoutException
                || cause instanceof UnknownHostException
                || cause instanceof SSLException
                || cause instanceof RetriableException
                || status == 408
                || status == 429
                || status >= 500;
    }

    /** The HTTP status in a message of Confluent's client, whose error codes start with it; otherwise 0. */
    private static int status(Throwable cause) {
        Matcher code = ERROR_CODE.matcher(String.valueOf(cause.getMessage()));
        return code.find() ? Integer.parseInt(code.group(1)) : 0;
    }

    private static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause);
    }
}
