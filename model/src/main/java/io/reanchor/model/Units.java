package io.reanchor.model;

/** Converts the decimal units of files and topics to and from the whole units used inside. */
public final class Units {
    private Units() {}

    public static long nanos(double micros) {
        return (long) Math.rint(micros * 1_000);
    }

    public static double micros(long nanos) {
        return nanos / 1_000.0;
    }

    public static long microCpu(double cpu) {
        return (long) Math.rint(cpu * 1_000_000);
    }

    public static double cpu(long microCpu) {
        return microCpu / 1_000_000.0;
    }

    public static long kbps(double mbps) {
        return (long) Math.rint(mbps * 1_000);
    }

    public static double mbps(long kbps) {
        return kbps / 1_000.0;
    }
}
