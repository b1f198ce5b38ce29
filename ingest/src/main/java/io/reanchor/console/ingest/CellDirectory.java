package io.reanchor.console.ingest;

import io.reanchor.model.Cell;
import io.reanchor.model.Network;
import io.reanchor.model.file.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the cell that an NCGI or an ECGI names, among all regions' networks. */
public final class CellDirectory {
    private final Map<String, String> byIdentity = new HashMap<>();

    /** A cell is known by its {@code ncgi}, with or without the PLMN, or else by an id of that form. */
    public CellDirectory(List<Network> networks) {
        List<Cell> cells =
                networks.stream().flatMap(network -> network.cells().stream()).toList();
        cells.forEach(cell -> {
            if (cell.ncgi() != null) {
                byIdentity.putIfAbsent(Spelling.plain(cell.ncgi()), cell.id());
            }
        });
        cells.forEach(cell -> byIdentity.putIfAbsent(Spelling.plain(cell.id()), cell.id()));
    }

    /** The id of the NR cell with this identity, or null if no network has it. The PLMN is its MCC and MNC, joined. */
    public @Nullable String nrCell(String plmn, long nci) {
        return find(plmn, "%09x".formatted(nci));
    }

    private @Nullable String find(String plmn, String hexDigits) {
        return byIdentity.getOrDefault(plmn + hexDigits, byIdentity.get(hexDigits));
    }

    /**
     * The cell's id, or the identity written as MCC-MNC-cell where no network has it. The pipeline then puts that
     * among the dead letters, so it does not vanish.
     *
     * @param digits how many hex digits the cell's part has by the standard
     */
    String cell(Field identity, String cellField, int digits) {
        String mcc = identity.get("plmnId").get("mcc").matching("\\d{3}", "three digits");
        String mnc = identity.get("plmnId").get("mnc").matching("\\d{2,3}", "two or three digits");
        Field field = identity.get(cellField);
        String given = field.matching("\\p{XDigit}{" + digits + "}|\\d{1,11}", digits + " hex digits")
                .toLowerCase(Locale.ROOT);
        List<String> readings = new ArrayList<>();
        if (given.length() == digits && !field.node().isNumber()) {
            readings.add(given);
        }
        // OpenAirInterface writes the number in decimal, which never starts with a zero.
        if (given.matches("0|[1-9]\\d*") && Long.parseLong(given) < 1L << (4 * digits)) {
            readings.add(("%0" + digits + "x").formatted(Long.parseLong(given)));
        }
        field.require(!readings.isEmpty(), "must be " + digits + " hex digits, or that number in decimal.");
        return readings.stream()
                .map(reading -> find(mcc + mnc, reading))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(mcc + "-" + mnc + "-" + readings.get(0));
    }
}
