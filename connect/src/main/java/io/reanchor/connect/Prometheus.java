package io.reanchor.connect;

import com.fasterxml.jackson.databind.JsonNode;
import io.reanchor.model.file.Spelling;
import java.io.IOException;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Prometheus's HTTP API. */
final class Prometheus {
    record Sample(long timeMillis, double value) {}

    record Series(SortedMap<String, String> labels, List<Sample> samples) {}

    private final Server server;

    Prometheus(Server server) {
        this.server = server;
    }

    /** A range gives each series' own samples. An instant vector gives one, dated now. */
    List<Series> query(String query) throws IOException {
        JsonNode data = server.get(server.at("api/v1/query")
                        .addQueryParameter("query", query)
                        .build())
                .accepted()
                .path("data");
        String type = data.path("resultType").asText();
        if (!type.equals("matrix") && !type.equals("vector")) {
            throw new IOException(
                    type.isEmpty()
                            ? server + " does not answer as Prometheus does."
                            : "The query " + Spelling.quoted(query) + " gives no series, but " + Spelling.quoted(type)
                                    + ".");
        }
        return data.path("result").valueStream().map(Prometheus::series).toList();
    }

    private static Series series(JsonNode result) {
        SortedMap<String, String> labels = new TreeMap<>();
        result.path("metric")
                .properties()
                .forEach(label -> labels.put(label.getKey(), label.getValue().asText()));
        Stream<JsonNode> samples =
                result.has("values") ? result.get("values").valueStream() : Stream.of(result.path("value"));
        return new Series(
                labels,
                samples.map(sample -> new Sample(
                                Math.round(sample.path(0).asDouble() * 1_000),
                                sample.path(1).asDouble(Double.NaN)))
                        .filter(sample -> Double.isFinite(sample.value()))
                        .toList());
    }

    void close() {
        server.close();
    }
}
