package io.reanchor.load.importer;

import io.reanchor.load.layout.Backhaul;
import io.reanchor.load.layout.PaperSizes;
import io.reanchor.model.Position;
import org.jspecify.annotations.Nullable;

/**
 * What is assumed about a network of which only positions are known.
 *
 * @param name null to name it after the cell list or the trace
 * @param bounds the part to keep of the cell list, or of the trace if there is no list; null for all
 * @param cellSpacingMetres of the grid that is laid where there is no cell list
 * @param siteRadiusMetres sites are added until every cell is about this near to one
 * @param siteCount a number of sites to use instead, or null
 * @param siteMicroCpu null for the paper's size, grown to suit the trace
 * @param linkKbps null for the paper's size, grown to suit the trace
 * @param spareInstances how many more of each role may run than the demand needs; null for one for each site
 */
public record Design(
        @Nullable String name,
        @Nullable Box bounds,
        double cellSpacingMetres,
        double siteRadiusMetres,
        @Nullable Integer siteCount,
        Backhaul backhaul,
        @Nullable Long siteMicroCpu,
        @Nullable Long linkKbps,
        @Nullable Integer spareInstances,
        Functions functions) {
    public static final Design DEFAULT =
            new Design(null, null, 500, 2_000, null, Backhaul.DEFAULT, null, null, null, Functions.PAPER);

    /** In degrees, or in metres for planar positions. */
    public record Box(double west, double south, double east, double north) {
        boolean contains(Position position) {
            return position instanceof Position.Planar planar
                    ? contains(planar.x(), planar.y())
                    : position instanceof Position.Geographic place && contains(place.lon(), place.lat());
        }

        private boolean contains(double x, double y) {
            return x >= west && x <= east && y >= south && y <= north;
        }
    }

    /** The delays that no placement changes, and the size of an instance. */
    public record Functions(long ranRttNanos, long dataNetworkNanos, long processingNanos, long instanceMicroCpu) {
        public static final Functions PAPER = new Functions(
                PaperSizes.RAN_RTT_NANOS,
                PaperSizes.DATA_NETWORK_NANOS,
                PaperSizes.PROCESSING_NANOS,
                PaperSizes.INSTANCE_MICRO_CPU);
    }
}
