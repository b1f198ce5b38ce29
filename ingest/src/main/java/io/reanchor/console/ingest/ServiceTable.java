package io.reanchor.console.ingest;

import io.reanchor.model.BadInputException;
import io.reanchor.model.Chain;
import io.reanchor.model.Demand;
import io.reanchor.model.Units;
import io.reanchor.model.file.EventRules;
import io.reanchor.model.file.SettingsFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a PDU session asks of the network, by its DNN and slice. The first row that matches counts. */
public final class ServiceTable {
    /** Every session is a direct chain of 0.05 CPU and 10 Mbit/s, with a budget of 1 ms. */
    public static final ServiceTable DEFAULT = new ServiceTable(List.of(new Row(
            null,
            null,
            null,
            Demand.of(Chain.DIRECT.name(), Units.microCpu(0.05), Units.kbps(10), Units.nanos(1_000)))));

    private static final List<String> KEYS = List.of("dnn", "sst", "sd", "chain", "cpu", "mbps", "latencyUs");

    /** A null matches anything. */
    private record Row(
            @Nullable String dnn,
            @Nullable Long sst,
            @Nullable String sd,
            Demand demand) {}

    private final List<Row> rows;

    private ServiceTable(List<Row> rows) {
        this.rows = rows;
    }

    /** Reads a JSON or YAML file that holds a list named {@code services}. */
    public static ServiceTable read(Path file) {
        try {
            Field root = Field.root(SettingsFile.read(file));
            Field services = root.get("services");
            services.require(!services.items().isEmpty(), "is empty, so every session would be left out.");
            return new ServiceTable(
                    services.items().stream().map(ServiceTable::row).toList());
        } catch (Field.Fault e) {
            throw new BadInputException(file + ": " + e.getMessage(), e);
        }
    }

    private static Row row(Field row) {
        row.allowOnly(KEYS);
        Demand demand = Demand.of(
                row.get("chain").text().strip(),
                Units.microCpu(row.get("cpu").amount()),
                Units.kbps(row.get("mbps").amount()),
                Units.nanos(row.get("latencyUs").amount()));
        String fault = EventRules.fault(demand);
        row.require(fault == null, "cannot be used: " + fault);
        row.get("cpu").require(demand.microCpu() > 0, "must be above 0.");
        return new Row(
                dnn(row.get("dnn")),
                row.get("sst").present() ? row.get("sst").whole(0, 255) : null,
                row.get("sd").present()
                        ? sd(row.get("sd").matching("\\p{XDigit}{6}", "six hex digits, in quotes"))
                        : null,
                demand);
    }

    /** Without the operator's identifier that a full DNN ends with. Case does not matter in a DNN. */
    private static @Nullable String dnn(Field field) {
        String dnn = field.optionalText();
        return dnn == null
                ? null
                : dnn.strip().toLowerCase(Locale.ROOT).replaceFirst("\\.mnc\\d+\\.mcc\\d+\\.gprs$", "");
    }

    /** Six hex digits by the standard; OpenAirInterface writes the same number in decimal. */
    private static String sd(String text) {
        String bare = text.strip().toLowerCase(Locale.ROOT).replaceFirst("^0x", "");
        return bare.length() != 6 && bare.matches("\\d{1,8}") ? "%06x".formatted(Integer.parseInt(bare)) : bare;
    }

    /** Null if no row matches: Reanchor then leaves the session alone. */
    @Nullable
    Demand demand(Field notification) {
        String dnn = dnn(notification.get("dnn"));
        Field slice = notification.get("snssai");
        Long sst = slice.present() ? slice.get("sst").whole(0, 255) : null;
        String given = slice.present() ? slice.get("sd").optionalText() : null;
        String sd = given == null ? null : sd(given);
        return rows.stream()
                .filter(row -> (row.dnn == null || row.dnn.equals(dnn))
                        && (row.sst == null || row.sst.equals(sst))
                        && (row.sd == null || row.sd.equals(sd)))
                .map(Row::demand)
                .findFirst()
                .orElse(null);
    }
}
