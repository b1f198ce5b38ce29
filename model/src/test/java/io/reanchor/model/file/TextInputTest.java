package io.reanchor.model.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextInputTest {
    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private List<String> read(byte[] bytes, Charset encoding) throws IOException {
        List<String> all = new ArrayList<>();
        try (Lines lines = new Lines(new TextInput(Files.write(folder.resolve("f"), bytes), encoding, warnings::add))) {
            for (String line = lines.next(); line != null; line = lines.next()) {
                all.add(line);
            }
        }
        return all;
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(bytes);
        }
        return zipped.toByteArray();
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8,false",
        "UTF-8,true",
        "UTF-16LE,true",
        "UTF-16BE,true",
        "UTF-16LE,false",
        "UTF-16BE,false",
        "UTF-32LE,true"
    })
    void unicodeIsToldByContentGzippedOrNot(String encoding, boolean marked) throws IOException {
        byte[] bytes = ((marked ? "\uFEFF" : "") + "id,name\r\n1,Zoë\r2,北京\n\n3").getBytes(encoding);

        assertThat(read(bytes, null))
                .isEqualTo(read(gzip(bytes), null))
                .containsExactly("id,name", "1,Zoë", "2,北京", "", "3");
        assertThat(warnings).isEmpty();
    }

    @Test
    void aCodePageIsNoticedHoweverLateItShows() throws IOException {
        List<String> lines = read(("ascii\n".repeat(50_000) + "Café €5\n").getBytes("windows-1252"), null);

        assertThat(lines).last().isEqualTo("Café €5");
        assertThat(warnings).singleElement().asString().contains("line 50001 is not UTF-8");
    }

    @ParameterizedTest
    @CsvSource({"windows-1251,Москва", "GBK,北京", "Shift_JIS,東京"})
    void aNamedCodePageIsUsedWithoutAWarning(String encoding, String text) throws IOException {
        assertThat(read(("id\n" + text + "\n").getBytes(encoding), Charset.forName(encoding)))
                .containsExactly("id", text);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aUtf8FileStaysUtf8WhenAnotherFilesCodePageIsNamed() throws IOException {
        assertThat(read("id\nМосква\n".getBytes(StandardCharsets.UTF_8), Charset.forName("windows-1251")))
                .containsExactly("id", "Москва");
    }

    @Test
    void aCutGzipAndAWorkbookAreNamedAsSuch() throws IOException {
        byte[] zipped = gzip(Samples.LOG.getBytes(StandardCharsets.UTF_8));

        assertThatThrownBy(() -> read(Arrays.copyOf(zipped, zipped.length - 12), null))
                .hasMessageContaining("cut short");
        assertThatThrownBy(() -> read(new byte[] {'P', 'K', 3, 4, 0}, null))
                .hasMessageContaining("save the sheet as CSV");
    }
}
