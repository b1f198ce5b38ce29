package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Refuses a flag that had no effect. Whatever shapes an import is named, with its flag, among the assumptions, so a
 * flag that no assumption names was not used.
 */
final class UnusedFlags {
    private record Use(String when, List<String> flags) {
        Use(String when, String... flags) {
            this(when, List.of(flags));
        }
    }

    private static final String NO_NETWORK = "shapes a network that is laid out here, and --network is used as it is";
    private static final List<Use> USES = List.of(
            new Use(
                    NO_NETWORK,
                    "--name",
                    "--ran-rtt-us",
                    "--data-network-us",
                    "--processing-us",
                    "--instance-cpu",
                    "--spare-instances"),
            new Use("cuts a cell list, or a trace that has none", "--bounds"),
            new Use("is for the grid that is laid when there is no --cells or --network", "--cell-spacing"),
            new Use("lays out sites when there is no --site-count, --sites or --network", "--site-radius"),
            new Use("lays out sites when there is no --sites or --network", "--site-count"),
            new Use("joins sites when no link between them is given", "--site-links"),
            new Use("is for sites whose CPU is not given", "--site-cpu"),
            new Use("is for links whose bandwidth is not given", "--link-mbps"),
            new Use("is for links whose delay is not given", "--fibre-us-per-km", "--detour", "--site-delay-us"),
            new Use("is for the crowd that is made up when there is no --trace", "--sessions", "--duration"),
            new Use("cuts a --trace", "--from", "--to"),
            new Use("is for positions, and an attachment log names its cells", "--hysteresis"),
            new Use("is for a trace of positions over --cells or --network", "--reach"),
            new Use("is for a trace of fixes or attachments", "--silence"),
            new Use("is for a trace whose times count from 0", "--start-time"),
            new Use("is for a table whose times are plain numbers", "--time-unit"));
    /** These only fill a gap in a file, and a script gives them for files with and without that gap. */
    private static final Use FALLBACKS = new Use("the trace's times did not need it", "--zone", "--date-order");

    private UnusedFlags() {}

    static void refuse(Set<String> given, ImportContext context) {
        String said = String.join("\n", context.assumptions());
        Predicate<String> unused = flag -> given.contains(flag) && !said.contains(flag);
        List<String> faults = USES.stream()
                .flatMap(use -> use.flags.stream()
                        .filter(unused)
                        .map(flag -> flag + " has no effect here: it " + use.when + ". Leave it out."))
                .toList();
        if (!faults.isEmpty()) {
            throw new BadInputException(String.join("\n", faults));
        }
        FALLBACKS.flags.stream()
                .filter(unused)
                .forEach(flag -> context.warn(flag + " changed nothing: " + FALLBACKS.when + "."));
    }
}
