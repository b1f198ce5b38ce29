package io.reanchor.stream.binary;

import io.reanchor.model.file.NetworkFile;
import io.reanchor.schemas.mapping.NetworkVersion;

/** Stores a network in its public file format, which every later release reads. */
public final class NetworkCodec {
    private NetworkCodec() {}

    public static void write(NetworkVersion version, BinaryOut out) {
        out.number(version.version()).optionalTime(version.effectiveAt());
        out.text(NetworkFile.toJson(version.network())).instances(version.instances());
    }

    public static NetworkVersion read(BinaryIn in) {
        return new NetworkVersion(
                in.number(), in.optionalTime(), NetworkFile.parse(in.text(), "a stored network"), in.instances());
    }
}
