package io.reanchor.stream.binary;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.NetworkFile;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.schemas.serde.UndecodableException;

/** Stores a network in its public file format, which every later release reads. */
public final class NetworkCodec {
    private NetworkCodec() {}

    public static void write(NetworkVersion version, BinaryOut out) {
        out.number(version.version()).optionalTime(version.effectiveAt());
        out.text(NetworkFile.toJson(version.network())).instances(version.instances());
    }

    public static NetworkVersion read(BinaryIn in) {
        try {
            return new NetworkVersion(
                    in.number(), in.optionalTime(), NetworkFile.parse(in.text(), "a stored network"), in.instances());
        } catch (BadInputException e) {
            throw new UndecodableException(String.valueOf(e.getMessage()), e);
        }
    }
}
