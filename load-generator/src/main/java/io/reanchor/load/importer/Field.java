package io.reanchor.load.importer;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** What a table's column can mean, with the names that it usually goes by, the likeliest first. */
enum Field {
    TIME("time timestamp datetime eventtime ts t epoch unixtime unixtimestamp epochtime utc recordedat recordtime"
            + " gpstime timesteptime simtime measuredat observedat seenat basedatetime createdat"),
    DATE("date day"),
    START("start starttime begin begintime from since attach attachtime attachedat startedat startdate tstart"),
    END(
            "end endtime stop stoptime to until detach detachtime detachedat endedat enddate tend finish finishtime finishedat"),
    DEVICE("device deviceid supi imsi ue ueid subscriber subscriberid user userid uid msisdn imei gpsi phone terminal"
            + " vehicle vehicleid cab cabid taxi taxiid car carid bus busid mmsi node nodeid person personid driver"
            + " driverid trackid tripid"),
    /** Stands in for the device where nothing better does. */
    TRIP("trajectory trajectoryid trajid trip"),
    CELL("cell cellid nrcellid eutracellid nci eci cid ci cellidentity ncgi ecgi cgi servingcell cellname tower towerid"
            + " antenna antennaid basestation basestationid bs bsid gnb gnbid enb enbid enodeb station stationid"),
    AREA("area tac lac areacode trackingarea locationarea"),
    NET("net mnc"),
    MCC("mcc"),
    RADIO("radio rat"),
    NCGI("ncgi"),
    SITE("site siteid sitename"),
    ID("id name"),
    LAT("lat latitude gpslat gpslatitude"),
    LON("lon longitude lng long gpslon gpslongitude"),
    // A whole position in one column is told by its values, so these three have no names.
    LAT_LON(""),
    LON_LAT(""),
    X_Y(""),
    X("x posx xpos positionx vehiclex easting"),
    Y("y posy ypos positiony vehicley northing"),
    CPU("cpu cpus vcpu vcpus cores"),
    A("a from source src sitea nodea site1 node1"),
    B("b to target destination dst siteb nodeb site2 node2"),
    DELAY_US("delayus latencyus delayµs delayμs latencyµs latencyμs"),
    DELAY_MS("delayms latencyms"),
    KM("km lengthkm distancekm fibrekm fiberkm"),
    MBPS("mbps bandwidthmbps capacitymbps bandwidthmbits capacitymbits"),
    GBPS("gbps bandwidthgbps capacitygbps bandwidthgbits capacitygbits"),
    /** A link's quantity with no unit, which is refused. */
    UNITLESS("delay latency bandwidth capacity");

    /** The parts of a cell's identity, from the narrowest. */
    static final List<Field> CELL_PARTS = List.of(CELL, AREA, NET, MCC, RADIO);

    static final List<Field> WHOLE_POSITIONS = List.of(LAT_LON, LON_LAT, X_Y);

    private static final List<String> TIME_UNITS =
            List.of("s", "sec", "seconds", "ms", "us", "ns", "utc", "local", "iso");
    private static final List<String> PLACE_UNITS = List.of("deg", "degrees", "dd", "wgs84", "m");

    private final String names;

    Field(String names) {
        this.names = names;
    }

    /** The usual names in their plain spelling, and then each with a unit after it. */
    List<String> names() {
        List<String> bare = names.isEmpty() ? List.of() : List.of(names.split(" "));
        List<String> units = switch (this) {
            case TIME, START, END -> TIME_UNITS;
            case LAT, LON, X, Y -> PLACE_UNITS;
            default -> List.of();
        };
        return Stream.concat(
                        bare.stream(),
                        bare.stream().flatMap(name -> units.stream().map(name::concat)))
                .toList();
    }

    /** As --columns spells it. */
    String key() {
        return switch (this) {
            case DELAY_US -> "delayUs";
            case DELAY_MS -> "delayMs";
            default -> name().toLowerCase(Locale.ROOT).replace("_", "");
        };
    }
}
