package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import java.nio.file.Path;

/** One format of trace. To add a format, implement this and list it in {@link TraceReader}. */
interface TraceFormat {
    /** The longest that a simulation's clock may run. */
    double MOST_SECONDS = 366 * 86_400.0;

    /**
     * One file of a trace.
     *
     * @param device whose rows they are, where the rows do not say
     * @param inFolder whether the trace is a folder of files
     */
    record File(InputFile input, String device, boolean inFolder) {
        Path path() {
            return input.path();
        }
    }

    /** A file that is no trace. In a folder it is skipped, since a README or an index is usual there. */
    final class NotATrace extends BadInputException {
        private static final long serialVersionUID = 1L;

        NotATrace(BadInputException cause) {
            super(String.valueOf(cause.getMessage()), cause);
        }
    }

    /** Whether the file starts like this format. */
    boolean matches(InputFile file);

    /**
     * Adds the file's rows to the trace, and says what it assumed. A row that cannot be used goes to the dropped rows
     * and costs no other.
     *
     * @return the number of rows, dropped ones included
     */
    long read(File file, SortedTrace trace);
}
