package io.reanchor.stream.policy;

import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;

/** A plain mean of the first values, which then follows a change by forgetting the older ones. */
final class RunningMean {
    private final int memory;
    private int count;
    private double mean;

    RunningMean(int memory) {
        this.memory = memory;
    }

    void add(double value) {
        count = Math.min(memory, count + 1);
        mean += (value - mean) / count;
    }

    double orElse(double prior) {
        return count == 0 ? prior : mean;
    }

    void write(BinaryOut out) {
        out.number(count).real(mean);
    }

    void read(BinaryIn in) {
        count = in.integer();
        mean = in.real();
    }
}
