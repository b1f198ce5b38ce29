package io.reanchor.cli.data;

import io.reanchor.model.Network;
import io.reanchor.model.file.Spelling;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Phrases that the data commands share. */
final class Wording {
    private Wording() {}

    static String count(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }

    static String number(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    static String of(Network network) {
        return Spelling.printable(network.name()) + ", with "
                + count(network.cells().size(), "cell") + ", "
                + count(network.sites().size(), "site") + " and "
                + count(network.links().size(), "link");
    }

    /** A command that can be pasted into a shell. */
    static String replay(Path events, List<Path> networks, Path out) {
        return "reanchor replay " + word(events)
                + networks.stream()
                        .map(network -> " --network " + word(network))
                        .collect(Collectors.joining())
                + " --out " + word(out);
    }

    private static String word(Path path) {
        String text = path.toString().startsWith("-") ? "./" + path : path.toString();
        return text.matches("[\\w./:+=@,-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }
}
