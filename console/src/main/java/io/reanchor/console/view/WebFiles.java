package io.reanchor.console.view;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** The page's scripts and style sheets, and the chart library, all from the class path. */
public final class WebFiles {
    public static final String CHART_SCRIPT = "uPlot.iife.min.js";
    public static final String CHART_STYLE = "uPlot.min.css";

    private static final String OURS = "/io/reanchor/console/web/";
    private static final String CHART_LIBRARY = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

    private WebFiles() {}

    /** The text of a file, given its bare name. */
    public static Optional<String> find(String name) {
        if (!name.matches("[\\w-]+(\\.[a-z]+)+")) {
            return Optional.empty();
        }
        String folder = name.equals(CHART_SCRIPT) || name.equals(CHART_STYLE) ? CHART_LIBRARY : OURS;
        try (InputStream in = WebFiles.class.getResourceAsStream(folder + name)) {
            return in == null ? Optional.empty() : Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String read(String name) {
        return find(name).orElseThrow(() -> new IllegalArgumentException("no web file is named " + name));
    }
}
