package io.reanchor.load.importer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbookTest {
    @TempDir
    Path folder;

    private Imported imported(Consumer<Worksheet> filler) throws IOException {
        Path file = folder.resolve("trace.xlsx");
        try (OutputStream out = Files.newOutputStream(file);
                Workbook workbook = new Workbook(out, "test", null)) {
            filler.accept(workbook.newWorksheet("June"));
        }
        return Imported.of(
                folder,
                new Sources(Imported.write(folder, "cells", Imported.CELLS), file, null, null, null),
                Reading.DEFAULT);
    }

    @Test
    void aSheetLikeShanghaiTelecomsHasItsDatesAndLongIdsIntact() throws IOException {
        Imported imported = imported(sheet -> {
            sheet.value(0, 0, "Base stations, by \"user\"");
            List<String> names = List.of("date", "start time", "end time", "location(latitude/lontitude)", "user id");
            IntStream.range(0, names.size()).forEach(column -> sheet.value(2, column, names.get(column)));
            List<String> places = List.of("41.40/2.15", "41.41/2.15", "");
            for (int i = 0; i < places.size(); i++) {
                sheet.value(3 + i, 0, 5);
                sheet.value(3 + i, 1, LocalDateTime.of(2026, 1, 5, 8, 7 * i));
                sheet.value(3 + i, 2, LocalDateTime.of(2026, 1, 5, 8, 7 * i + 7));
                sheet.value(3 + i, 3, places.get(i));
                sheet.value(3 + i, 4, 2.0893e14);
            }
            sheet.range(3, 1, 5, 2).style().format("yyyy/m/d h:mm").set();
        });

        assertThat(imported.story())
                .containsExactly(
                        "08:00 208930000000000 opened 007",
                        "08:07 208930000000000 moved 008",
                        "08:14 208930000000000 closed");
        assertThat(imported.events().get(0).timeMillis())
                .isEqualTo(Instant.parse("2026-01-05T08:00:00Z").toEpochMilli());
        assertThat(imported.report().dropped()).singleElement().asString().contains("a blank position", "line 6");
    }

    @Test
    void tooMuchSharedTextIsRefused() {
        assertThatThrownBy(() -> imported(sheet ->
                        IntStream.range(0, 1_100).forEach(row -> sheet.value(row, 0, row + "x".repeat(32_000)))))
                .hasMessageContaining("trace.xlsx: has more than the limit");
    }
}
