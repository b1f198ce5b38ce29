package io.reanchor.stream.binary;

import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.schemas.serde.UndecodableException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads what {@link BinaryOut} wrote, in the same order. Other bytes end in an {@link UndecodableException}. */
public final class BinaryIn {
    private static final int MAX_NUMBER_BYTES = 10;

    private final byte[] bytes;
    private final int format;
    private final Map<Demand, Demand> demands = new HashMap<>();
    private int position;

    /** Bytes in today's format. */
    public BinaryIn(byte[] bytes) {
        this(bytes, BinaryOut.FORMAT);
    }

    public BinaryIn(byte[] bytes, int format) {
        this.bytes = bytes;
        this.format = format;
    }

    /** The {@link BinaryOut#FORMAT} of the release that wrote the bytes. A reader skips what that format lacks. */
    public int format() {
        return format;
    }

    public boolean hasMore() {
        return position < bytes.length;
    }

    public int position() {
        return position;
    }

    public long number() {
        long value = 0;
        int end = Math.min(bytes.length, position + MAX_NUMBER_BYTES);
        for (int at = position, shift = 0; at < end; at++, shift += 7) {
            byte next = bytes[at];
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                position = at + 1;
                return (value >>> 1) ^ -(value & 1);
            }
        }
        throw new UndecodableException(
                end == bytes.length ? "it ends too soon" : "it holds a number that does not end");
    }

    public int integer() {
        long value = number();
        if (value != (int) value) {
            throw new UndecodableException("it holds a number that is too large");
        }
        return (int) value;
    }

    /** Passes over some bytes, and returns where they start. */
    private int take(int count) {
        if (count < 0 || count > bytes.length - position) {
            throw new UndecodableException("it ends too soon");
        }
        position += count;
        return position - count;
    }

    public boolean flag() {
        return number() != 0;
    }

    public double real() {
        return Double.longBitsToDouble(Long.reverse(number()));
    }

    public String text() {
        int length = integer();
        return new String(bytes, take(length), length, StandardCharsets.UTF_8);
    }

    public @Nullable String optionalText() {
        return flag() ? text() : null;
    }

    public @Nullable Long optionalNumber() {
        return flag() ? number() : null;
    }

    public @Nullable Instant optionalTime() {
        return flag() ? Instant.ofEpochMilli(number()) : null;
    }

    public List<Instance> instances() {
        return list(() -> new Instance(text(), text(), text()));
    }

    public List<String> texts() {
        return list(this::text);
    }

    /** Reads what {@link BinaryOut#each} wrote into a list. */
    public <T> List<T> list(Supplier<T> reader) {
        int count = integer();
        if (count == 0) {
            return List.of();
        }
        List<T> items = new ArrayList<>();
        while (items.size() < count) {
            items.add(reader.get());
        }
        return items;
    }

    /** Has {@code reader} read each item that {@link BinaryOut#each} wrote. */
    public void each(Runnable reader) {
        for (int left = integer(); left > 0; left--) {
            reader.run();
        }
    }

    public byte[] blob() {
        int start = take(integer());
        return Arrays.copyOfRange(bytes, start, position);
    }

    /** Equal demands come back as one object: a million sessions have few different ones. */
    public Demand demand() {
        return demands.computeIfAbsent(new Demand(text(), number(), number(), number(), real(), real()), same -> same);
    }
}
