package io.reanchor.model.file;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Network;
import io.reanchor.model.Plan;
import io.reanchor.model.Problem;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A file of unknown kind, told by its content and read with every fault noted. */
public sealed interface Inspection {
    record OfNetwork(Network network) implements Inspection {}

    record OfProblem(Problem problem) implements Inspection {}

    record OfPlan(Plan plan) implements Inspection {}

    /** An event log, which is left for the caller to stream. */
    record OfLog() implements Inspection {}

    /** A network, problem or plan with errors, or a file that is none of these. */
    record Unusable() implements Inspection {}

    /**
     * Reads the file, unless it is a log.
     *
     * @throws BadInputException if it cannot be read or parsed at all
     */
    static Inspection of(TextInput file, Faults faults) {
        if (isLog(file.quiet())) {
            return new OfLog();
        }
        Consumer<Node> skip = item -> {};
        Set<String> keys = Document.of(file.quiet(), new Faults(file.path().toString()))
                .root(Map.of("sessions", skip, "rejected", skip, "actions", skip))
                .entries()
                .stream()
                .map(entry -> Spelling.plain(entry.key()))
                .collect(Collectors.toSet());
        Document document = Document.of(file, faults);
        Inspection found = new Unusable();
        if (keys.contains("network") || keys.contains("weights")) {
            found = new OfProblem(ProblemReader.read(document));
        } else if (!Collections.disjoint(keys, List.of("sites", "cells", "links", "roles"))) {
            found = new OfNetwork(NetworkFile.read(document));
        } else if (keys.contains("sessions") || keys.contains("instances")) {
            found = new OfPlan(PlanReader.read(document).plan());
        } else {
            faults.error(0, "is not a network, a problem, a plan or an event log");
        }
        return faults.errorCount() == 0 ? found : new Unusable();
    }

    private static boolean isLog(TextInput file) {
        Pattern event = Pattern.compile("(?i)\\s*\\{(?!.*\"(network|sessions|sites)\").*\"(time|type)\".*");
        Pattern document = Pattern.compile("(?i)\"(network|sessions|sites|cells|links|roles)\"");
        try (Lines lines = new Lines(file)) {
            for (String line = lines.next();
                    line != null && lines.number() <= 10 && !lines.cut();
                    line = lines.next()) {
                if (event.matcher(line).matches()) {
                    return true;
                }
                if (document.matcher(line).find()) {
                    return false;
                }
            }
        } catch (BadInputException leftToTheReader) {
            return false;
        }
        return file.path().toString().toLowerCase(Locale.ROOT).matches(".*\\.(jsonl|ndjson)(\\.gz)?");
    }
}
