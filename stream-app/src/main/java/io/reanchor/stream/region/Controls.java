package io.reanchor.stream.region;

import io.reanchor.avro.Mode;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import org.jspecify.annotations.Nullable;

/** The switches that an operator has set on a region. */
final class Controls {
    private final Mode defaultMode;
    private @Nullable Mode chosenMode;
    private boolean paused;

    Controls(Mode defaultMode) {
        this.defaultMode = defaultMode;
    }

    Mode mode() {
        return chosenMode != null ? chosenMode : defaultMode;
    }

    void setMode(Mode mode) {
        chosenMode = mode;
    }

    boolean paused() {
        return paused;
    }

    void setPaused(boolean value) {
        paused = value;
    }

    void writeMode(BinaryOut out) {
        out.optionalText(chosenMode == null ? null : chosenMode.name());
    }

    void readMode(BinaryIn in) {
        String mode = in.optionalText();
        chosenMode = mode == null ? null : Mode.valueOf(mode);
    }
}
