package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Numbers the devices of a trace as they appear. While the trace is read, memory holds a 64-bit hash of each id and a
 * scratch file holds the ids, so that a trace with too many is refused before it fills the heap.
 */
final class DeviceIds implements AutoCloseable {
    private static final int MOST = 3_000_000;

    private final Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
    private final FileChannel file;
    private final DataOutputStream out;

    DeviceIds(Path folder) {
        try {
            file = DiskSorter.scratchFile(folder);
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot write a scratch file in " + folder, failure);
        }
        out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
    }

    int size() {
        return numbers.size();
    }

    /** The file is named if there are too many. */
    int number(String id, Path source) {
        long hash = id.length();
        for (int i = 0; i < id.length(); i++) {
            hash = HashCommon.murmurHash3(hash) + id.charAt(i);
        }
        hash = HashCommon.murmurHash3(hash);
        int number = numbers.getOrDefault(hash, size());
        if (number == size()) {
            if (number == MOST) {
                throw new BadInputException(
                        source + ": the trace has more than the limit of " + MOST
                                + " devices. If the device column is a row number, name the right one with --columns device=NAME.");
            }
            numbers.put(hash, number);
            try {
                out.writeUTF(id);
            } catch (IOException failure) {
                throw new UncheckedIOException("cannot write a scratch file", failure);
            }
        }
        return number;
    }

    /** The ids by their numbers. */
    List<String> all() {
        try {
            out.flush();
            DataInputStream in =
                    new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0))));
            List<String> ids = new ArrayList<>();
            while (ids.size() < size()) {
                ids.add(in.readUTF());
            }
            return ids;
        } catch (IOException failure) {
            throw new UncheckedIOException("cannot read a scratch file", failure);
        }
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
