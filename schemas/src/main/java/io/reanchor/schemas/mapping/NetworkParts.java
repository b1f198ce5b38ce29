package io.reanchor.schemas.mapping;

import io.reanchor.avro.NetworkPart;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Problem;
import io.reanchor.model.Weights;
import io.reanchor.model.file.ProblemFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Splits a network into parts, and joins parts that arrive in any order. */
public final class NetworkParts {
    private static final int MAX_PARTS = 10_000;
    private static final int MAX_UNFINISHED = 1_000;

    private record Key(String region, long version, int parts) {}

    private final Map<Key, SortedMap<Integer, String>> unfinished = new LinkedHashMap<>();

    public static List<NetworkPart> split(NetworkVersion version) {
        PartSplitter splitter = new PartSplitter();
        PartSplitter.Shares<String> json = splitter.addText(
                ProblemFile.toJson(new Problem(version.network(), Weights.SET_2, version.instances(), List.of())));
        return splitter.lazily(part -> NetworkPart.newBuilder()
                .setRegion(version.network().name())
                .setVersion(version.version())
                .setEffectiveAt(version.effectiveAt())
                .setPart(part)
                .setParts(splitter.parts())
                .setJson(String.join("", json.of(part)))
                .build());
    }

    /** A part's key on {@code networks}. */
    public static String key(NetworkPart part) {
        return part.getRegion() + "/" + (part.getMeasured() ? "measured" : part.getVersion()) + "/" + part.getPart();
    }

    /**
     * Returns the network that this part completes, if any.
     *
     * @throws BadInputException if the parts do not make a valid network
     */
    public Optional<NetworkVersion> add(NetworkPart part) {
        if (part.getPart() < 0 || part.getPart() >= part.getParts() || part.getParts() > MAX_PARTS) {
            throw new BadInputException("a network cannot have part " + part.getPart() + " of " + part.getParts());
        }
        Key key = new Key(part.getRegion(), part.getVersion(), part.getParts());
        SortedMap<Integer, String> slices = unfinished.computeIfAbsent(key, k -> new TreeMap<>());
        slices.put(part.getPart(), part.getJson());
        if (slices.size() < part.getParts()) {
            if (unfinished.size() > MAX_UNFINISHED) {
                unfinished.remove(unfinished.keySet().iterator().next());
            }
            return Optional.empty();
        }
        unfinished.remove(key);
        Problem whole = ProblemFile.parse(String.join("", slices.values()), "the network of " + part.getRegion());
        if (!whole.network().name().equals(part.getRegion())) {
            throw new BadInputException("the network of " + part.getRegion() + " is named "
                    + whole.network().name());
        }
        return Optional.of(
                new NetworkVersion(part.getVersion(), part.getEffectiveAt(), whole.network(), whole.instances()));
    }
}
