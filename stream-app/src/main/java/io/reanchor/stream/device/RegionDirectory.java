package io.reanchor.stream.device;

import static java.util.Objects.requireNonNull;

import io.reanchor.model.Cell;
import io.reanchor.model.Chain;
import io.reanchor.model.Network;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which region each cell belongs to, and which chains each region offers, by the networks published so far. */
final class RegionDirectory {
    private record Entry(String region, List<String> cells, List<String> chains) {}

    /** In order of publication: where two regions claim a cell, the later one has it. */
    private final Map<String, Entry> regions = new LinkedHashMap<>();

    private final Map<String, Attachment> cells = new HashMap<>();

    /** Until a network that is still {@code toCome} has its turn, events may name what the present one has. */
    void put(Network network, boolean toCome) {
        Entry old = regions.remove(network.name());
        Set<String> cellIds =
                new LinkedHashSet<>(network.cells().stream().map(Cell::id).toList());
        Set<String> chains =
                new LinkedHashSet<>(network.chains().stream().map(Chain::name).toList());
        if (old != null && toCome) {
            cellIds.addAll(old.cells());
            chains.addAll(old.chains());
        }
        regions.put(network.name(), new Entry(network.name(), List.copyOf(cellIds), List.copyOf(chains)));
        indexCells();
    }

    private void indexCells() {
        cells.clear();
        for (Entry entry : regions.values()) {
            entry.cells().forEach(cell -> cells.put(cell, new Attachment(cell, entry.region())));
        }
    }

    @Nullable
    Attachment find(String cell) {
        return cells.get(cell);
    }

    /** Why no region can take an event in this cell, or for this chain; null if one can. */
    @Nullable
    String fault(@Nullable String cell, @Nullable String chain) {
        if (regions.isEmpty()) {
            return "no network has been published yet; run 'reanchor network apply' first";
        }
        Attachment attachment = cell == null ? null : cells.get(cell);
        if (cell != null && attachment == null) {
            return "unknown cell '" + cell + "': it is in no region's network";
        }
        if (chain == null) {
            return null;
        }
        if (attachment == null) {
            return regions.values().stream().anyMatch(entry -> entry.chains().contains(chain))
                    ? null
                    : "unknown chain '" + chain + "': no region has it";
        }
        List<String> chains = requireNonNull(regions.get(attachment.region())).chains();
        return chains.contains(chain)
                ? null
                : "unknown chain '" + chain + "': " + attachment.region() + " has " + String.join(", ", chains);
    }

    /** Reads what {@link Attachment#write} wrote, as the directory's own object where that is still the same. */
    @Nullable
    Attachment readAttachment(BinaryIn in) {
        if (!in.flag()) {
            return null;
        }
        Attachment read = new Attachment(in.text(), in.text());
        Attachment known = cells.get(read.cell());
        return read.equals(known) ? known : read;
    }

    void write(BinaryOut out) {
        out.each(
                regions.values(),
                entry -> out.text(entry.region()).texts(entry.cells()).texts(entry.chains()));
    }

    void read(BinaryIn in) {
        in.list(() -> new Entry(in.text(), in.texts(), in.texts()))
                .forEach(entry -> regions.put(entry.region(), entry));
        indexCells();
    }
}
