package io.reanchor.stream.region;

import io.reanchor.avro.Purpose;
import io.reanchor.schemas.internal.Purposes;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;

/**
 * A request without its problem.
 *
 * @param timeMillis the moment that its problem shows, in event time
 * @param wallMillis when it was made, by the wall clock
 */
public record Ticket(String region, long id, long networkVersion, Purpose purpose, long timeMillis, long wallMillis) {
    /** Whether plans of this purpose count as reconfigurations. The first placement and admissions move nothing. */
    public static boolean reconfigures(Purpose purpose) {
        return Purposes.reconfigures(purpose);
    }

    void write(BinaryOut out) {
        out.text(region).number(id).number(networkVersion).text(purpose.name());
        out.number(timeMillis).number(wallMillis);
    }

    static Ticket read(BinaryIn in) {
        return new Ticket(in.text(), in.number(), in.number(), Purpose.valueOf(in.text()), in.number(), in.number());
    }
}
