package io.reanchor.schemas.serde;

import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.util.ClassSecurityValidator;

/** The schemas of the generated record classes. */
public final class RecordSchemas {
    static {
        ClassSecurityValidator.setGlobal(ClassSecurityValidator.composite(
                ClassSecurityValidator.getGlobal(),
                type -> type.getPackageName().equals("io.reanchor.avro")));
    }

    private RecordSchemas() {}

    /** The schema as it is registered: whole, and without the hints that only Java's code generator needs. */
    public static String text(Class<?> type) {
        return of(type).toString()
                .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
                .replace(",\"avro.java.string\":\"String\"", "");
    }

    static Schema of(Class<?> type) {
        return SpecificData.get().getSchema(type);
    }

    static SpecificData newModel() {
        SpecificData model = new SpecificData(RecordSchemas.class.getClassLoader());
        model.addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
        return model;
    }
}
