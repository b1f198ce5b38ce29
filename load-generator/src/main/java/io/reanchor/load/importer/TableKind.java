package io.reanchor.load.importer;

import static io.reanchor.load.importer.Field.A;
import static io.reanchor.load.importer.Field.B;
import static io.reanchor.load.importer.Field.CELL;
import static io.reanchor.load.importer.Field.DATE;
import static io.reanchor.load.importer.Field.LAT;
import static io.reanchor.load.importer.Field.LON;
import static io.reanchor.load.importer.Field.SITE;
import static io.reanchor.load.importer.Field.START;
import static io.reanchor.load.importer.Field.TIME;
import static io.reanchor.load.importer.Field.X;
import static io.reanchor.load.importer.Field.Y;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The tables that an import reads, and the columns that each needs. */
enum TableKind {
    TRACE("a time, and either a cell, or lat and lon, or x and y", "time=When,device=Who,lat=3,lon=4"),
    CELLS("lat and lon, or x and y", "cells.cell=Name,cells.lat=2,cells.lon=3"),
    SITES("lat and lon, or x and y", "sites.site=Name,sites.lat=2,sites.lon=3"),
    LINKS("the two ends, a and b", "links.a=Near,links.b=Far");

    private static final Pattern OPENCELLID = Pattern.compile("(GSM|UMTS|CDMA|LTE|NR)(,[^,]*){13}");
    private static final Pattern CABSPOTTING = Pattern.compile("-?\\d\\d?\\.\\d+ -?\\d+\\.\\d+ [01] \\d{10}");

    final String needs;
    final String example;

    TableKind(String needs, String example) {
        this.needs = needs;
        this.example = example;
    }

    Set<Field> fields() {
        return switch (this) {
            case TRACE -> EnumSet.range(TIME, Y);
            case CELLS -> EnumSet.range(CELL, Y);
            case SITES -> EnumSet.range(SITE, Field.CPU);
            case LINKS -> EnumSet.range(A, Field.UNITLESS);
        };
    }

    boolean isSatisfiedBy(Set<Field> found) {
        boolean placed = found.containsAll(List.of(LAT, LON)) || found.containsAll(List.of(X, Y));
        return switch (this) {
            case TRACE ->
                !Collections.disjoint(found, List.of(TIME, DATE, START))
                        && (placed || found.contains(CELL) || found.contains(SITE));
            case CELLS, SITES -> placed;
            case LINKS -> found.containsAll(List.of(A, B));
        };
    }

    /** The header that a well-known format leaves out, if the line is one of its rows. */
    @Nullable
    String impliedHeader(String line) {
        if (this == CELLS && OPENCELLID.matcher(line).matches()) {
            return "radio,mcc,net,area,cell,unit,lon,lat,range,samples,changeable,created,updated,averageSignal";
        }
        return this == TRACE && CABSPOTTING.matcher(line).matches() ? "lat lon occupancy time" : null;
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
