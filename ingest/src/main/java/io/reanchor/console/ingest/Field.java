package io.reanchor.console.ingest;

import com.fasterxml.jackson.databind.JsonNode;
import io.reanchor.model.BadInputException;
import io.reanchor.model.file.Spelling;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A place in a posted JSON body, which knows its JSON pointer, so that a fault can name it. */
public record Field(JsonNode node, String pointer) {

    /** A field that is missing or wrong. {@code protocolCause} is one of the causes of TS 29.500. */
    public static final class Fault extends BadInputException {
        private static final long serialVersionUID = 1L;

        private final String pointer;
        private final String reason;
        private final String protocolCause;

        private Fault(String pointer, String reason, String protocolCause) {
            super((pointer.isEmpty() ? "The body" : pointer) + " " + reason);
            this.pointer = pointer;
            this.reason = reason;
            this.protocolCause = protocolCause;
        }

        public String pointer() {
            return pointer;
        }

        public String reason() {
            return reason;
        }

        public String protocolCause() {
            return protocolCause;
        }
    }

    public static Field root(JsonNode node) {
        return new Field(node, "");
    }

    public boolean present() {
        return !node.isMissingNode() && !node.isNull();
    }

    /** A member of this object, which may be absent. This field must be an object. */
    public Field get(String name) {
        require(node.isObject(), "must be an object.");
        return new Field(
                node.path(name), pointer + "/" + name.replace("~", "~0").replace("/", "~1"));
    }

    /** Refuses any member but these, so that a mistyped name is not taken for a missing one. */
    public void allowOnly(List<String> names) {
        require(node.isObject(), "must be an object.");
        node.fieldNames().forEachRemaining(name -> {
            if (!names.contains(name)) {
                throw fault("has the unknown field " + Spelling.quoted(name) + "." + Spelling.suggestion(name, names)
                        + " It takes " + String.join(", ", names) + ".");
            }
        });
    }

    public List<Field> items() {
        require(node.isArray(), "must be a list.");
        return IntStream.range(0, node.size())
                .mapToObj(i -> new Field(node.get(i), pointer + "/" + i))
                .toList();
    }

    /** Text that is not blank. A number counts as its digits. */
    public String text() {
        require((node.isTextual() || node.isNumber()) && !node.asText().isBlank(), "must be text that is not blank.");
        return node.asText();
    }

    public @Nullable String optionalText() {
        return present() && !(node.isTextual() && node.asText().isBlank()) ? text() : null;
    }

    /** Text that matches a pattern, which {@code wanted} describes. */
    public String matching(String pattern, String wanted) {
        String text = text().strip();
        require(text.matches(pattern), "must be " + wanted + ", not " + Spelling.quoted(text) + ".");
        return text;
    }

    public long whole(long least, long most) {
        String digits = present() && node.isValueNode() ? node.asText().strip().replaceFirst("\\.0+$", "") : "";
        require(
                digits.matches("\\d{1,18}") && Long.parseLong(digits) >= least && Long.parseLong(digits) <= most,
                "must be a whole number from " + least + (most == Long.MAX_VALUE ? " up." : " to " + most + "."));
        return Long.parseLong(digits);
    }

    public double amount() {
        double amount = node.asDouble(Double.NaN);
        require(!node.isBoolean() && amount >= 0 && amount <= 1e9, "must be a number from 0 to 1e9.");
        return amount;
    }

    public void require(boolean condition, String reason) {
        if (!condition) {
            throw present() ? fault(reason) : missing("");
        }
    }

    public Fault missing(String advice) {
        return new Fault(pointer, ("is missing. " + advice).strip(), "MANDATORY_IE_MISSING");
    }

    public Fault fault(String reason) {
        return new Fault(pointer, reason, "MANDATORY_IE_INCORRECT");
    }
}
