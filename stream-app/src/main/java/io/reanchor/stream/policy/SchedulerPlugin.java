package io.reanchor.stream.policy;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import io.reanchor.model.BadInputException;
import io.reanchor.model.internal.Plugins;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A {@link CustomScheduler} under a name. Two are equal if their names are, since only the name is stored. */
public final class SchedulerPlugin {
    private final String name;
    private final Supplier<? extends CustomScheduler> instances;

    /** The supplier must give a new instance each time, unless the scheduler keeps no state. */
    public SchedulerPlugin(String name, Supplier<? extends CustomScheduler> instances) {
        this.name = name;
        this.instances = instances;
    }

    /** Looks the class up only when a window needs it, so that a snapshot opens after the class has gone. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static SchedulerPlugin stored(String name) {
        return new SchedulerPlugin(
                name,
                () -> Plugins.named(name, CustomScheduler.class)
                        .orElseThrow(() -> new BadInputException("the stored state needs the scheduler '" + name
                                + "'. Start with it once, and stop cleanly before you change it."))
                        .get());
    }

    @JsonValue
    public String name() {
        return name;
    }

    CustomScheduler newInstance() {
        return instances.get();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof SchedulerPlugin plugin && name.equals(plugin.name);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return name;
    }
}
