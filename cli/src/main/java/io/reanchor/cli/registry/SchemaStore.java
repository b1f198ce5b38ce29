package io.reanchor.cli.registry;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.reanchor.model.BadInputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** Subjects and their versions. Each new version is a line in a file, so ids survive a restart. */
final class SchemaStore {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** The schema is in Avro's own spelling, so equal schemas are equal texts. */
    record Version(String subject, int version, int id, String guid, String schema) {}

    private final Path file;
    private final List<Version> all = new ArrayList<>();

    SchemaStore(Path file) throws IOException {
        this.file = file;
        if (!Files.exists(file)) {
            return;
        }
        byte[] bytes = Files.readAllBytes(file);
        int whole = bytes.length;
        while (whole > 0 && bytes[whole - 1] != '\n') {
            whole--;
        }
        // A line with no end was cut short by a crash, and never acknowledged.
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.truncate(whole);
        }
        for (String line :
                new String(bytes, 0, whole, StandardCharsets.UTF_8).lines().toList()) {
            try {
                JsonNode entry = JSON.readTree(line);
                all.add(next(
                        entry.path("subject").asText(), entry.path("schema").asText()));
            } catch (JsonProcessingException e) {
                throw new BadInputException(file + ": line " + (all.size() + 1) + " is damaged.", e);
            }
        }
    }

    synchronized Version register(String subject, String text) throws IOException {
        Schema schema = parsed(text);
        Optional<Version> known = find(subject, schema);
        if (known.isPresent()) {
            return known.get();
        }
        List<Version> versions = of(subject);
        List<String> faults = versions.isEmpty() ? List.of() : faults(text, versions.get(versions.size() - 1));
        if (!faults.isEmpty()) {
            throw new RegistryError(
                    409, "The schema cannot read what the latest version of " + subject + " wrote: " + faults);
        }
        Version version = next(subject, schema.toString());
        String line = JSON.createObjectNode().put("subject", subject).put("schema", version.schema()) + "\n";
        Files.writeString(file, line, StandardOpenOption.CREATE, StandardOpenOption.APPEND, StandardOpenOption.DSYNC);
        all.add(version);
        return version;
    }

    synchronized Version lookUp(String subject, String text) {
        versions(subject);
        return find(subject, parsed(text)).orElseThrow(SchemaStore::noSchema);
    }

    synchronized Version first(Predicate<Version> wanted) {
        return all.stream().filter(wanted).findFirst().orElseThrow(SchemaStore::noSchema);
    }

    synchronized List<String> subjects() {
        return all.stream().map(Version::subject).distinct().sorted().toList();
    }

    synchronized List<Version> versions(String subject) {
        List<Version> versions = of(subject);
        if (versions.isEmpty()) {
            throw new RegistryError(40401, "Subject '" + subject + "' not found.");
        }
        return versions;
    }

    Version version(String subject, String number) {
        List<Version> versions = versions(subject);
        if (number.equals("latest") || number.equals("-1")) {
            return versions.get(versions.size() - 1);
        }
        return versions.stream()
                .filter(version -> number.equals(Integer.toString(version.version())))
                .findFirst()
                .orElseThrow(() -> new RegistryError(40402, "Version " + number + " not found."));
    }

    /** Why a reader with this schema could not read what the version wrote. */
    static List<String> faults(String text, Version earlier) {
        return SchemaCompatibility.checkReaderWriterCompatibility(parsed(text), parsed(earlier.schema()))
                .getResult()
                .getIncompatibilities()
                .stream()
                .map(fault -> fault.getType() + " at " + fault.getLocation() + ": " + fault.getMessage())
                .toList();
    }

    private Version next(String subject, String schema) {
        int id = all.stream()
                .filter(version -> version.schema().equals(schema))
                .mapToInt(Version::id)
                .findFirst()
                .orElseGet(() -> all.stream().mapToInt(Version::id).max().orElse(0) + 1);
        String guid =
                UUID.nameUUIDFromBytes(schema.getBytes(StandardCharsets.UTF_8)).toString();
        return new Version(subject, of(subject).size() + 1, id, guid, schema);
    }

    private Optional<Version> find(String subject, Schema schema) {
        String text = schema.toString();
        return of(subject).stream()
                .filter(version -> version.schema().equals(text))
                .findFirst();
    }

    private List<Version> of(String subject) {
        return all.stream().filter(version -> version.subject().equals(subject)).toList();
    }

    private static Schema parsed(String text) {
        try {
            return new Schema.Parser().parse(text);
        } catch (RuntimeException e) {
            throw new RegistryError(42201, "Invalid schema: " + e.getMessage());
        }
    }

    private static RegistryError noSchema() {
        return new RegistryError(40403, "Schema not found");
    }
}
