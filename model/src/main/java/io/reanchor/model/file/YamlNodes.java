package io.reanchor.model.file;

import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Parses YAML into nodes. Anchors and merge keys are followed; no tag ever makes an object. */
final class YamlNodes {
    private final Faults faults;
    private final Map<String, Consumer<Node>> streamed;
    private int made;

    private YamlNodes(Faults faults, Map<String, Consumer<Node>> streamed) {
        this.faults = faults;
        this.streamed = streamed;
    }

    static Node read(Reader text, Faults faults, Map<String, Consumer<Node>> streamed) throws IOException {
        return parsed(faults, yaml -> {
            org.yaml.snakeyaml.nodes.Node root = yaml.compose(new ShortLines(text, faults));
            return root == null
                    ? new Node(faults, null, "", -1, 0, Node.Kind.ABSENT, "")
                    : new YamlNodes(faults, streamed).value(root, null, "", -1, 0);
        });
    }

    /** Refuses a document that is past a limit, and holds none of it. */
    static void checkSize(Reader text, Faults faults) throws IOException {
        parsed(faults, yaml -> YamlSize.of(yaml.parse(new ShortLines(text, faults)), faults));
    }

    private static <T> T parsed(Faults faults, Function<Yaml, T> reader) throws IOException {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(Limits.YAML_CHARS);
        options.setNestingDepthLimit(Limits.NESTING);
        // What aliases expand to is counted against the limit on values instead.
        options.setMaxAliasesForCollections(Integer.MAX_VALUE);
        try {
            return reader.apply(new Yaml(options));
        } catch (MarkedYAMLException failure) {
            int line = failure.getProblemMark() == null
                    ? 0
                    : failure.getProblemMark().getLine() + 1;
            throw faults.fatal(
                    line, "not valid JSON or YAML: " + Spelling.printable(String.valueOf(failure.getProblem())));
        } catch (YAMLException | NumberFormatException failure) {
            if (failure.getCause() instanceof IOException unreadable) {
                throw unreadable;
            }
            throw faults.fatal(
                    0, "not valid JSON or YAML: " + Spelling.printable(String.valueOf(failure.getMessage())));
        }
    }

    private Node value(org.yaml.snakeyaml.nodes.Node yaml, @Nullable Node parent, String key, int index, int depth) {
        int line = count(yaml, depth);
        if (yaml instanceof ScalarNode scalar) {
            Node.Kind kind = scalar.getTag().equals(Tag.NULL)
                    ? Node.Kind.ABSENT
                    : scalar.getTag().equals(Tag.STR) ? Node.Kind.TEXT : Node.Kind.BARE;
            return new Node(faults, parent, key, index, line, kind, scalar.getValue());
        }
        if (yaml instanceof SequenceNode sequence) {
            Node list = new Node(faults, parent, key, index, line, Node.Kind.LIST, "");
            Consumer<Node> taker = depth == 1 ? streamed.getOrDefault(Spelling.plain(key), list::add) : list::add;
            for (int i = 0; i < sequence.getValue().size(); i++) {
                taker.accept(value(sequence.getValue().get(i), list, "", i, depth + 1));
            }
            return list;
        }
        Node object = new Node(faults, parent, key, index, line, Node.Kind.OBJECT, "");
        addEntries(yaml, object, Set.of(), depth);
        return object;
    }

    /** Adds a mapping's own entries, then those that it merges in and does not override. */
    private void addEntries(org.yaml.snakeyaml.nodes.Node yaml, Node object, Set<String> overridden, int depth) {
        int line = count(yaml, depth);
        if (!(yaml instanceof MappingNode mapping)) {
            throw faults.fatal(line, "only a mapping can be merged with <<");
        }
        List<org.yaml.snakeyaml.nodes.Node> merged = new ArrayList<>();
        for (NodeTuple entry : mapping.getValue()) {
            if (!(entry.getKeyNode() instanceof ScalarNode name)) {
                throw faults.fatal(line, "a key must be text");
            }
            if (name.getTag().equals(Tag.MERGE)) {
                merged.addAll(
                        entry.getValueNode() instanceof SequenceNode several
                                ? several.getValue()
                                : List.of(entry.getValueNode()));
            } else if (!overridden.contains(name.getValue())) {
                object.add(value(entry.getValueNode(), object, name.getValue(), -1, depth + 1));
            }
        }
        for (org.yaml.snakeyaml.nodes.Node other : merged) {
            addEntries(other, object, object.entries().stream().map(Node::key).collect(Collectors.toSet()), depth + 1);
        }
    }

    /** Returns the node's line. */
    private int count(org.yaml.snakeyaml.nodes.Node yaml, int depth) {
        int line = yaml.getStartMark().getLine() + 1;
        YamlSize.check(++made, depth, line, faults);
        return line;
    }

    /** The scanner takes quadratic time over one long word, and checks its size limit only between words. */
    private static final class ShortLines extends Reader {
        private final Reader text;
        private final Faults faults;
        private int line = 1;
        private int length;
        private int total;

        ShortLines(Reader text, Faults faults) {
            this.text = text;
            this.faults = faults;
        }

        @Override
        public int read(char[] buffer, int offset, int most) throws IOException {
            int count = text.read(buffer, offset, most);
            for (int i = offset; i < offset + count; i++) {
                line += buffer[i] == '\n' ? 1 : 0;
                length = buffer[i] == '\n' || buffer[i] == '\r' ? 0 : length + 1;
                if (length > Limits.LINE_CHARS) {
                    throw faults.fatal(line, Lines.tooLong());
                }
                if (++total > Limits.YAML_CHARS) {
                    throw faults.fatal(
                            0, "is past the limit of " + Limits.YAML_CHARS + " characters of YAML. Use JSON.");
                }
            }
            return count;
        }

        @Override
        public void close() throws IOException {
            text.close();
        }
    }
}
