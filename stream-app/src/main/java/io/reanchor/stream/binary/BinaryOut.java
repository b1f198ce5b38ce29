package io.reanchor.stream.binary;

import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A growing buffer of variable-length numbers and UTF-8 text. {@link BinaryIn} reads it back. */
public final class BinaryOut {
    /**
     * The format of all that the stream-app stores, and sends between its stages. A release raises it when it changes
     * a layout, or what the logic makes of an input. Format 1 is release 0.1.0's.
     */
    public static final int FORMAT = 2;

    private byte[] bytes = new byte[256];
    private int size;

    public BinaryOut number(long value) {
        reserve(10);
        long rest = (value << 1) ^ (value >> 63);
        byte[] target = bytes;
        int end = size;
        while ((rest & ~0x7FL) != 0) {
            target[end++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        target[end] = (byte) rest;
        size = end + 1;
        return this;
    }

    public BinaryOut flag(boolean value) {
        return number(value ? 1 : 0);
    }

    /** Exact, and short for round values, whose low bits are zero. */
    public BinaryOut real(double value) {
        return number(Long.reverse(Double.doubleToLongBits(value)));
    }

    public BinaryOut text(String value) {
        // Ids are nearly always ASCII, which needs no array in between.
        int start = size;
        number(value.length()).reserve(value.length());
        for (int i = 0; i < value.length(); i++) {
            char next = value.charAt(i);
            if (next >= 0x80) {
                size = start;
                return blob(value.getBytes(StandardCharsets.UTF_8));
            }
            bytes[size + i] = (byte) next;
        }
        size += value.length();
        return this;
    }

    public BinaryOut optionalText(@Nullable String value) {
        return value == null ? flag(false) : flag(true).text(value);
    }

    public BinaryOut optionalNumber(@Nullable Long value) {
        return value == null ? flag(false) : flag(true).number(value);
    }

    public BinaryOut optionalTime(@Nullable Instant time) {
        return optionalNumber(time == null ? null : time.toEpochMilli());
    }

    public BinaryOut texts(Collection<String> values) {
        return each(values, this::text);
    }

    /** Writes the count, then has {@code writer} write each item. */
    public <T> BinaryOut each(Collection<T> items, Consumer<T> writer) {
        number(items.size());
        items.forEach(writer);
        return this;
    }

    public BinaryOut blob(byte[] value) {
        number(value.length);
        reserve(value.length);
        System.arraycopy(value, 0, bytes, size, value.length);
        size += value.length;
        return this;
    }

    public BinaryOut instances(List<Instance> instances) {
        return each(instances, each -> text(each.id()).text(each.role()).text(each.site()));
    }

    public BinaryOut demand(Demand demand) {
        return text(demand.chain())
                .number(demand.microCpu())
                .number(demand.kbps())
                .number(demand.budgetNanos())
                .real(demand.routingCost())
                .real(demand.reassignmentCost());
    }

    public int size() {
        return size;
    }

    public void clear() {
        size = 0;
    }

    public byte[] toBytes() {
        return slice(0, size);
    }

    public byte[] slice(int from, int to) {
        return Arrays.copyOfRange(bytes, from, to);
    }

    private void reserve(int more) {
        int needed = Math.addExact(size, more);
        if (needed > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.max(needed, bytes.length + bytes.length / 2));
        }
    }
}
