package io.reanchor.schemas;

import static org.assertj.core.api.Assertions.assertThat;

import io.reanchor.schemas.serde.RecordSchemas;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** At each release, 'reanchor schemas --out schemas/released/VERSION' adds a folder. None is ever edited. */
class ReleasedSchemasTest {
    static List<Path> released() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("released"))) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("released")
    void todaysSchemaAndAReleasedOneReadEachOther(Path file) throws IOException {
        Topic<?> topic = Topics.ALL.stream()
                .filter(each -> file.endsWith(each.name() + "-value.avsc"))
                .findFirst()
                .orElseThrow();
        Schema then = new Schema.Parser().parse(file.toFile());
        Schema now = new Schema.Parser().parse(RecordSchemas.text(topic.type()));

        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(now, then)
                        .getResult()
                        .getIncompatibilities())
                .isEmpty();
        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(then, now)
                        .getResult()
                        .getIncompatibilities())
                .isEmpty();
    }
}
