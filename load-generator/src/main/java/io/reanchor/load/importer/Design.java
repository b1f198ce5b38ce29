package io.reanchor.load.importer;

import io.reanchor.load.layout.Backhaul;
import io.reanchor.load.layout.PaperSizes;
import org.jspecify.annotations.Nullable;

/**
 * What is assumed about a network of which only positions are known.
 *
 * @param name null to name it after the cell list or the trace
 * @param cellSpacingMetres of the grid that is laid where there is no cell list
 * @param siteRadiusMetres sites are added until every cell is about this near to one
 * @param siteCount a number of sites to use instead, or null
 * @param siteMicroCpu null for the paper's size, grown to suit the trace
 * @param linkKbps null for the paper's size, grown to suit the trace
 * @param spareInstances how many more of each role may run than the demand needs; null for one for each site
 */
public record Design(
        @Nullable String name,
        double cellSpacingMetres,
        double siteRadiusMetres,
        @Nullable Integer siteCount,
        Backhaul backhaul,
        @Nullable Long siteMicroCpu,
        @Nullable Long linkKbps,
        @Nullable Integer spareInstances,
        Functions functions) {
    public static final Design DEFAULT =
            new Design(null, 500, 2_000, null, Backhaul.DEFAULT, null, null, null, Functions.PAPER);

    /** The delays that no placement changes, and the size of an instance. */
    public record Functions(long ranRttNanos, long dataNetworkNanos, long processingNanos, long instanceMicroCpu) {
        public static final Functions PAPER = new Functions(
                PaperSizes.RAN_RTT_NANOS,
                PaperSizes.DATA_NETWORK_NANOS,
                PaperSizes.PROCESSING_NANOS,
                PaperSizes.INSTANCE_MICRO_CPU);
    }
}
