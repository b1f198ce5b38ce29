package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The files of an import. Each is null if not given.
 *
 * @param trace a file, or a folder with a file for each device
 * @param network the user's own network, in place of cells, sites and links
 */
public record Sources(
        @Nullable Path cells,
        @Nullable Path trace,
        @Nullable Path network,
        @Nullable Path sites,
        @Nullable Path links) {
    public Sources {
        if (cells == null && trace == null && network == null) {
            throw new BadInputException("There is nothing to import. Give --cells, --trace or both.");
        }
        if (network != null && (cells != null || sites != null || links != null)) {
            throw new BadInputException("--network is a whole network: leave out --cells, --sites and --links.");
        }
        if (links != null && sites == null) {
            throw new BadInputException("--links joins the sites of a list: give --sites too.");
        }
    }
}
