package io.reanchor.cli.operate;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.reanchor.model.file.OutputFile;
import io.reanchor.schemas.Topic;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.serde.RecordSchemas;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Writes the topics' schemas for other clients. */
@Command(
        name = "schemas",
        description = "Writes each topic's Avro schema, whole and as it is registered, to TOPIC-value.avsc.",
        footerHeading = "%nExamples:%n",
        footer = "  reanchor schemas --out avro")
public final class SchemasCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(names = "--out", paramLabel = "DIR", required = true, description = "Where the files go.")
    private Path out;

    @Override
    public Integer call() {
        ObjectMapper json = new ObjectMapper();
        for (Topic<?> topic : Topics.ALL) {
            if (!topic.equals(Topics.REGION_INPUTS)) {
                Path file = out.resolve(topic.name() + "-value.avsc");
                OutputFile.write(
                        file,
                        writer -> writer.write(
                                json.readTree(RecordSchemas.text(topic.type())).toPrettyString() + "\n"));
                spec.commandLine().getOut().println(file);
            }
        }
        return 0;
    }
}
