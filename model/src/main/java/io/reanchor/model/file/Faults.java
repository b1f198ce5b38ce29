package io.reanchor.model.file;

import io.reanchor.model.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** What is wrong with one file: errors, which make it unusable, and warnings. All are counted; the first are kept. */
public final class Faults {
    private static final int KEPT = 1_000;
    private static final int SHOWN = 10;

    private final String source;
    private final List<Fault> errors = new ArrayList<>();
    private final List<Fault> warnings = new ArrayList<>();
    private long errorCount;
    private long warningCount;

    /** A fault and its line, which is 0 if it has none. */
    private record Fault(long line, String text) {}

    /** The source is what messages call the file; with an empty one they give no file or line. */
    public Faults(String source) {
        this.source = source;
    }

    public void error(long line, String text) {
        if (errorCount++ < KEPT) {
            errors.add(new Fault(line, text));
        }
    }

    public void warning(long line, String text) {
        if (warningCount++ < KEPT) {
            warnings.add(new Fault(line, text));
        }
    }

    public long errorCount() {
        return errorCount;
    }

    public long warningCount() {
        return warningCount;
    }

    public List<String> errors() {
        return described(errors);
    }

    public List<String> warnings() {
        return described(warnings);
    }

    void throwIfAny() {
        if (errorCount > 0) {
            String first = errors().stream().limit(SHOWN).collect(Collectors.joining(source.isEmpty() ? "; " : "\n"));
            throw new BadInputException(
                    errorCount > SHOWN ? first + "\nand " + (errorCount - SHOWN) + " more faults" : first);
        }
    }

    /** For a fault that ends the reading. */
    BadInputException fatal(long line, String text) {
        return new BadInputException(described(new Fault(line, text)));
    }

    private List<String> described(List<Fault> faults) {
        return faults.stream()
                .sorted(Comparator.comparingLong(Fault::line))
                .map(this::described)
                .toList();
    }

    private String described(Fault fault) {
        return source.isEmpty()
                ? fault.text()
                : source + (fault.line() > 0 ? ", line " + fault.line() : "") + ": " + fault.text();
    }
}
