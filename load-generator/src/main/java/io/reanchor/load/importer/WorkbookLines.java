package io.reanchor.load.importer;

import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Limits;
import io.reanchor.model.file.Spelling;
import io.reanchor.model.file.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Collections;
import java.util.Iterator;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;

/** The first sheet of an .xlsx workbook as lines of CSV, so that it is read like any other table. It is streamed. */
final class WorkbookLines implements DelimitedRows.LineSource {
    /** Every part but the sheets is held in memory, the table of shared texts above all. */
    private static final int MOST_HELD_BYTES = 32 << 20;

    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|\\\\.");
    private static final Pattern DATE_FORMAT = Pattern.compile("(?i).*[dyhs].*");
    private static final int LAST_DAY = 2_958_465;

    private final Path file;
    private final ReadableWorkbook workbook;
    private final Iterator<Row> rows;

    WorkbookLines(TextInput input) {
        file = input.path();
        try {
            requireBounded(file);
            workbook = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
            rows = workbook.getFirstSheet().openStream().iterator();
        } catch (IOException | RuntimeException failure) {
            throw damaged(failure);
        }
        if (workbook.getSheets().count() > 1) {
            input.warn("only its first sheet, "
                    + Spelling.quoted(workbook.getFirstSheet().getName()) + ", is read.");
        }
    }

    static boolean matches(Path file) {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            return zip.getEntry("xl/workbook.xml") != null;
        } catch (IOException noZipArchive) {
            return false;
        }
    }

    /** The library reads a whole row at a time, so a row gets the limit of a line, with room for its markup. */
    private static void requireBounded(Path file) throws IOException {
        try (ZipFile zip = new ZipFile(file.toFile())) {
            long held = 0;
            for (ZipEntry part : Collections.list(zip.entries())) {
                try (InputStream bytes = zip.getInputStream(part)) {
                    if (part.getName().matches("xl/worksheets/[^/]*")) {
                        requireShortRows(file, bytes);
                    } else if (part.getName().matches("(?i).*(sharedStrings|styles|workbook|Types|rels).*")) {
                        held += bytes.skip(MOST_HELD_BYTES + 1L);
                    }
                }
                if (held > MOST_HELD_BYTES) {
                    throw new BadInputException(file + ": has more than the limit of " + MOST_HELD_BYTES
                            + " bytes of shared text. Save the sheet as CSV.");
                }
            }
        }
    }

    private static void requireShortRows(Path file, InputStream sheet) throws IOException {
        long sinceRowEnd = 0;
        for (byte[] block = sheet.readNBytes(1 << 16); block.length > 0; block = sheet.readNBytes(1 << 16)) {
            sinceRowEnd = new String(block, StandardCharsets.ISO_8859_1).matches("(?s).*?[<:]row[ >].*")
                    ? 0
                    : sinceRowEnd + block.length;
            if (sinceRowEnd > 4L * Limits.LINE_CHARS) {
                throw new BadInputException(
                        file + ": has a row past the limit of " + Limits.LINE_CHARS + " characters");
            }
        }
    }

    @Override
    public DelimitedRows.@Nullable Line next() {
        try {
            if (!rows.hasNext()) {
                return null;
            }
            Row row = rows.next();
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < row.getCellCount() && line.length() <= Limits.LINE_CHARS; i++) {
                String text = text(row.getCell(i)).replace("\"", "\"\"").replace('\n', ' ');
                line.append(i == 0 ? "" : ",").append(text.isEmpty() ? "" : '"' + text + '"');
            }
            return new DelimitedRows.Line(row.getRowNum(), line.toString(), line.length() > Limits.LINE_CHARS);
        } catch (RuntimeException failure) {
            throw damaged(failure);
        }
    }

    /** A date is a count of days, and only its cell's format says so. */
    private String text(@Nullable Cell cell) {
        if (cell == null || cell.getType() == CellType.ERROR || cell.getValue() == null) {
            return "";
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return cell.getText();
        }
        String format = LITERALS.matcher(Objects.toString(cell.getDataFormatString(), ""))
                .replaceAll("");
        if (!DATE_FORMAT.matcher(format).matches() || number.signum() < 0 || number.doubleValue() > LAST_DAY) {
            return Math.abs(number.scale()) > Limits.ID_CHARS
                    ? number.toString()
                    : number.stripTrailingZeros().toPlainString();
        }
        LocalDateTime time = (workbook.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30))
                .atStartOfDay()
                .plus(Duration.ofMillis(Math.round(number.doubleValue() * 86_400_000)));
        if (number.doubleValue() < 1) {
            return time.toLocalTime().toString();
        }
        boolean dayOnly = !format.toLowerCase(Locale.ROOT).contains("h")
                && number.doubleValue() == Math.rint(number.doubleValue());
        return dayOnly ? time.toLocalDate().toString() : time.toString();
    }

    private BadInputException damaged(Exception failure) {
        return failure instanceof BadInputException refusal
                ? refusal
                : new BadInputException(file + ": is a workbook that cannot be read. Save the sheet as CSV.", failure);
    }

    @Override
    public void close() {
        try {
            workbook.close();
        } catch (IOException failure) {
            throw damaged(failure);
        }
    }
}
