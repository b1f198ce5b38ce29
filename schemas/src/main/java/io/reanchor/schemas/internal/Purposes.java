package io.reanchor.schemas.internal;

import io.reanchor.avro.Purpose;

/** What follows from the purpose of a plan. */
public final class Purposes {
    private Purposes() {}

    /** The first placement and admissions move nothing, and a what-if is never applied. All others reconfigure. */
    public static boolean reconfigures(Purpose purpose) {
        return purpose != Purpose.first_placement && purpose != Purpose.admission && purpose != Purpose.what_if;
    }
}
