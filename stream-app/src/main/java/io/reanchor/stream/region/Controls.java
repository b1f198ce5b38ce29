package io.reanchor.stream.region;

import io.reanchor.avro.Mode;
import io.reanchor.stream.binary.BinaryIn;
import io.reanchor.stream.binary.BinaryOut;
import org.jspecify.annotations.Nullable;

/** The switches that an operator has set on a region. */
final class Controls {
    private final Mode defaultMode;
    private @Nullable Mode chosenMode;
    private @Nullable String ownPolicy;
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

    /** The policy that a command set, as its text; null while the region follows the stream-app's flags. */
    @Nullable
    String ownPolicy() {
        return ownPolicy;
    }

    void setOwnPolicy(@Nullable String text) {
        ownPolicy = text;
    }

    boolean paused() {
        return paused;
    }

    void setPaused(boolean value) {
        paused = value;
    }

    void writeChoices(BinaryOut out) {
        out.optionalText(chosenMode == null ? null : chosenMode.name()).optionalText(ownPolicy);
    }

    void readChoices(BinaryIn in) {
        String mode = in.optionalText();
        chosenMode = mode == null ? null : Mode.valueOf(mode);
        ownPolicy = in.format() > 1 ? in.optionalText() : null;
    }
}
