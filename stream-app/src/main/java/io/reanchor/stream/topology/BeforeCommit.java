package io.reanchor.stream.topology;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * Runs a task's code inside its transaction, just before that commits. Streams has no such callback, but it must
 * empty every store's cache at that moment. So a task leaves a token in a cached store that keeps nothing, and is
 * called when the token comes out of the cache. That can also happen earlier, which does no harm.
 */
final class BeforeCommit {
    private final String storeName;
    private final Map<Long, Runnable> callbacks = new ConcurrentHashMap<>();
    private final AtomicLong tokens = new AtomicLong();

    BeforeCommit(String stage) {
        storeName = stage + "-before-commit";
    }

    /** One task's callback. */
    final class Hook implements AutoCloseable {
        private final long token = tokens.incrementAndGet();
        private final KeyValueStore<Long, Long> store;
        private boolean armed;

        private Hook(ProcessingContext context, Runnable callback) {
            store = context.getStateStore(storeName);
            callbacks.put(token, () -> {
                armed = false;
                callback.run();
            });
        }

        /** Has the callback run at least once between now and the end of the next commit. */
        void arm() {
            if (!armed) {
                armed = true;
                store.put(token, token);
            }
        }

        @Override
        public void close() {
            callbacks.remove(token);
        }
    }

    Hook hook(ProcessingContext context, Runnable callback) {
        return new Hook(context, callback);
    }

    StoreBuilder<KeyValueStore<Long, Long>> store() {
        KeyValueBytesStoreSupplier plain = Stores.inMemoryKeyValueStore(storeName);
        KeyValueBytesStoreSupplier listening = new KeyValueBytesStoreSupplier() {
            @Override
            public String name() {
                return storeName;
            }

            @Override
            public String metricsScope() {
                return plain.metricsScope();
            }

            @Override
            public KeyValueStore<Bytes, byte[]> get() {
                return withCallbackForPut(plain.get());
            }
        };
        return Stores.keyValueStoreBuilder(listening, Serdes.Long(), Serdes.Long())
                .withCachingEnabled()
                .withLoggingDisabled();
    }

    @SuppressWarnings("unchecked") // The proxy has the interface of the store that it stands for.
    private KeyValueStore<Bytes, byte[]> withCallbackForPut(KeyValueStore<Bytes, byte[]> store) {
        InvocationHandler handler = (proxy, method, args) -> {
            if (method.getName().equals("put")) {
                callbacks
                        .getOrDefault(ByteBuffer.wrap(((Bytes) args[0]).get()).getLong(), () -> {})
                        .run();
                return null;
            }
            try {
                return method.invoke(store, args);
            } catch (InvocationTargetException e) {
                throw e.getTargetException();
            }
        };
        return (KeyValueStore<Bytes, byte[]>) Proxy.newProxyInstance(
                KeyValueStore.class.getClassLoader(), new Class<?>[] {KeyValueStore.class}, handler);
    }
}
