package io.reanchor.console.report;

import static java.util.Objects.requireNonNull;

import io.reanchor.console.view.Json;
import io.reanchor.console.view.WebFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One HTML file that needs no network: the style sheet, the chart library, a script with all that it imports, and
 * that script's data. The script is a module in the page's folder, and calls {@code openReport} from {@code
 * report-shell.js} to get the data.
 */
public final class OfflinePage {
    private static final Pattern IMPORT = Pattern.compile("from \"\\./([\\w-]+\\.js)\"");
    private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

    private OfflinePage() {}

    /** Writes the page. {@code data} is anything that Jackson can write; its text stays text. */
    public static void write(Path file, String title, String script, Object data) throws IOException {
        SortedMap<String, String> modules = new TreeMap<>();
        collect(script, modules);
        Map<String, String> slots = Map.of(
                "title", title.replace("&", "&amp;").replace("<", "&lt;"),
                "icon", dataUrl("image/svg+xml", WebFiles.read("logo.svg")),
                "style", WebFiles.read(WebFiles.CHART_STYLE) + WebFiles.read("base.css"),
                "library", WebFiles.read(WebFiles.CHART_SCRIPT),
                "modules", Json.text(Map.of("imports", modules)),
                "script", script,
                "data", Json.text(data).replace("<", "\\u003c"));
        String page = SLOT.matcher(WebFiles.read("report.html"))
                .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(slots.get(slot.group(1)))));
        Files.write(file, page.getBytes(StandardCharsets.UTF_8));
    }

    /** A module at a data URL cannot import by a relative path, so its imports become names in an import map. */
    private static void collect(String script, Map<String, String> modules) {
        if (modules.containsKey(script)) {
            return;
        }
        String source = WebFiles.read(script);
        modules.put(script, dataUrl("text/javascript", IMPORT.matcher(source).replaceAll("from \"$1\"")));
        IMPORT.matcher(source).results().forEach(found -> collect(found.group(1), modules));
    }

    private static String dataUrl(String type, String text) {
        return "data:" + type + ";base64," + Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8));
    }
}
