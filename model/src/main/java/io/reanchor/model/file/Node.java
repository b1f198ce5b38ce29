package io.reanchor.model.file;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A value in a JSON or YAML document, which knows its place. An accessor that finds the wrong thing records a fault
 * and returns a stand-in, so that one reading finds every fault.
 */
final class Node {
    enum Kind {
        OBJECT,
        LIST,
        TEXT,
        /** A number or a truth value, kept as it was written: an id may look like one. */
        BARE,
        ABSENT
    }

    private final Faults faults;
    private final @Nullable Node parent;
    private final int index;
    private final int line;
    private final Kind kind;
    private final String text;
    private final List<Node> children;
    private String key;

    /** A list's item has an index; any other node has -1 for it. */
    Node(Faults faults, @Nullable Node parent, String key, int index, int line, Kind kind, String text) {
        this.faults = faults;
        this.parent = parent;
        this.key = key;
        this.index = index;
        this.line = line;
        this.kind = kind;
        this.text = text;
        children = kind == Kind.OBJECT || kind == Kind.LIST ? new ArrayList<>() : List.of();
    }

    void add(Node child) {
        children.add(child);
    }

    Kind kind() {
        return kind;
    }

    String key() {
        return key;
    }

    int line() {
        return line;
    }

    boolean present() {
        return kind != Kind.ABSENT;
    }

    /** Expects an object with these keys, in any letter case. Others are ignored, unless they look mistyped. */
    Node with(List<String> keys) {
        long seen = 0;
        int unknown = 0;
        for (Node child : entries()) {
            int known = keys.indexOf(child.key);
            if (known < 0) {
                KeyMatch match = KeyMatch.of(child.key, keys);
                known = match.same() ? match.nearest() : -1;
            }
            if (known < 0) {
                unknown++;
                continue;
            }
            child.key = keys.get(known);
            if ((seen & (1L << known)) != 0) {
                child.error("is given twice");
            }
            seen |= 1L << known;
        }
        for (int i = 0; unknown > 0 && i < children.size(); i++) {
            children.get(i).reportIfUnknown(keys, seen);
        }
        return this;
    }

    private void reportIfUnknown(List<String> keys, long seen) {
        if (keys.contains(key)) {
            return;
        }
        KeyMatch match = KeyMatch.of(key, keys);
        boolean meant = match.nearest() >= 0 && (seen & (1L << match.nearest())) == 0;
        String fault = "is not a known key." + (meant ? " Did you mean '" + keys.get(match.nearest()) + "'?" : "");
        // Read as some other program's extra field, a mistyped optional key would silently take its default.
        if (meant && match.slip()) {
            error(fault);
        } else {
            warning(fault + " It is ignored.");
        }
    }

    Node get(String name) {
        for (Node child : children) {
            if (child.key.equals(name)) {
                return child;
            }
        }
        return new Node(faults, this, name, -1, line, Kind.ABSENT, "");
    }

    /** An object's values; none if it is absent. */
    List<Node> entries() {
        return !present() || is(kind == Kind.OBJECT, "an object of keys and values") ? children : List.of();
    }

    /** A list's items; none if it is absent. */
    List<Node> items() {
        return !present() || is(kind == Kind.LIST, "a list") ? children : List.of();
    }

    Node required() {
        is(present(), "given");
        return this;
    }

    String text() {
        is(scalar(), "text");
        return text;
    }

    String text(String otherwise) {
        return present() ? text() : otherwise;
    }

    String id() {
        String id = text().strip();
        String fault = scalar() ? EventRules.idFault(id) : null;
        if (fault != null) {
            error(fault);
        }
        return id;
    }

    @Nullable
    String optionalId() {
        return present() ? id() : null;
    }

    List<String> ids() {
        return present() ? items().stream().map(Node::id).toList() : List.of();
    }

    double number(double least, double most) {
        String digits = text.strip();
        double value = Double.NaN;
        if (scalar() && !digits.isEmpty() && digits.charAt(digits.length() - 1) <= '9') {
            try {
                value = NumberInput.parseDouble(digits, true);
            } catch (NumberFormatException notANumber) {
                value = Double.NaN;
            }
        }
        if (!is(
                !Double.isNaN(value),
                digits.contains(",") ? "a number with a decimal point and no comma" : "a number")) {
            return least;
        }
        if (value < least || value > most) {
            is(false, value < least ? "at least " + JsonOutput.decimal(least) : "at most " + JsonOutput.decimal(most));
            return least;
        }
        return value;
    }

    double number(double least, double most, double otherwise) {
        return present() ? number(least, most) : otherwise;
    }

    long whole(long least, long most) {
        double value = number((double) least, (double) most);
        is(value == Math.rint(value), "a whole number");
        return (long) value;
    }

    /** A cost factor, which is 1 unless given. */
    double cost() {
        return number(0, Limits.COST, 1);
    }

    boolean flag() {
        String word = text("false").strip().toLowerCase(Locale.ROOT);
        is(word.equals("true") || word.equals("false"), "true or false");
        return word.equals("true");
    }

    void error(String fault) {
        faults.error(line, path() + " " + fault);
    }

    void warning(String fault) {
        faults.warning(line, path() + " " + fault);
    }

    private boolean scalar() {
        return kind == Kind.TEXT || kind == Kind.BARE;
    }

    private boolean is(boolean satisfied, String expected) {
        if (!satisfied && present()) {
            String found = scalar() ? Spelling.quoted(text) : kind == Kind.LIST ? "a list" : "an object";
            error("must be " + expected + ", not " + found);
        } else if (!satisfied && (parent == null || parent.kind == Kind.OBJECT || index >= 0)) {
            error("is missing");
        }
        return satisfied;
    }

    private String path() {
        if (parent == null) {
            return "the text";
        }
        String before = parent.parent == null ? "" : parent.path();
        String name = key.length() > 40 ? Spelling.quoted(key) : Spelling.printable(key);
        return index >= 0 ? before + "[" + index + "]" : before + (before.isEmpty() ? "" : ".") + name;
    }
}
