package io.reanchor.model;

/** Where a site or cell is. Only maps, scenarios and trace import use it. */
public sealed interface Position {
    /** Metres on a plane. */
    record Planar(double x, double y) implements Position {}

    /** Degrees on the globe. */
    record Geographic(double lat, double lon) implements Position {}
}
