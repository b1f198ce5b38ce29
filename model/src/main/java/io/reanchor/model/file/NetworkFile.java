package io.reanchor.model.file;

import io.reanchor.model.Cell;
import io.reanchor.model.Chain;
import io.reanchor.model.Link;
import io.reanchor.model.Network;
import io.reanchor.model.Position;
import io.reanchor.model.Role;
import io.reanchor.model.Site;
import io.reanchor.model.Units;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A network as JSON or YAML. */
public final class NetworkFile {
    private NetworkFile() {}

    public static Network read(Path path) {
        return Document.of(path).valid(NetworkFile::read);
    }

    public static Network read(TextInput file) {
        return Document.of(file, new Faults(file.path().toString())).valid(NetworkFile::read);
    }

    /** The source is what messages call the text. */
    public static Network parse(String text, String source) {
        return Document.of(text, source).valid(NetworkFile::read);
    }

    public static void write(Network network, Path path) {
        JsonOutput.write(path, out -> fields(network, out));
    }

    public static String toJson(Network network) {
        return JsonOutput.document(out -> fields(network, out));
    }

    static Network read(Document document) {
        Node root = document.root(Map.of("sessions", session -> {}));
        // A problem stands for its network.
        return NetworkReader.read(root.entries().stream()
                .filter(entry -> entry.kind() == Node.Kind.OBJECT
                        && Spelling.plain(entry.key()).equals("network"))
                .findFirst()
                .orElse(root));
    }

    static void fields(Network network, JsonOutput out) {
        out.field("name", network.name());
        out.field("ranRttUs", Units.micros(network.ranRttNanos()));
        out.field("dataNetworkUs", Units.micros(network.dataNetworkNanos()));
        if (network.pathsPerPair() != 1) {
            out.field("pathsPerPair", network.pathsPerPair());
        }
        out.key("roles")
                .object(roles -> network.roles().forEach(role -> roles.inline(role.name(), o -> role(role, o))));
        if (!network.customChains().isEmpty()) {
            out.key("chains")
                    .object(chains -> network.customChains()
                            .forEach(chain -> chains.objects(chain.name(), chain.steps(), NetworkFile::step)));
        }
        out.objects("sites", network.sites(), NetworkFile::site);
        out.objects("cells", network.cells(), NetworkFile::cell);
        out.objects("links", network.links(), NetworkFile::link);
    }

    private static void role(Role role, JsonOutput out) {
        out.field("cpu", Units.cpu(role.microCpu()));
        out.field("processingUs", Units.micros(role.processingNanos()));
        if (role.maxInstances() != null) {
            out.field("maxInstances", role.maxInstances());
        }
        out.cost("deploymentCost", role.deploymentCost());
        out.cost("runningCost", role.runningCost());
        out.cost("migrationCost", role.migrationCost());
    }

    private static void step(Chain.Step step, JsonOutput out) {
        out.field("role", step.role());
        if (step.after() != Chain.CELL) {
            out.field("after", step.after());
        }
    }

    private static void site(Site site, JsonOutput out) {
        out.field("id", site.id());
        position(site.position(), out);
        out.field("cpu", Units.cpu(site.microCpu()));
        if (site.roles() != null) {
            out.key("roles").strings(site.roles());
        }
        out.cost("activationCost", site.activationCost());
        out.cost("runningCostFactor", site.runningCostFactor());
    }

    private static void cell(Cell cell, JsonOutput out) {
        out.field("id", cell.id());
        position(cell.position(), out);
        out.field("ncgi", cell.ncgi());
    }

    private static void link(Link link, JsonOutput out) {
        out.field("a", link.a());
        out.field("b", link.b());
        out.field("delayUs", Units.micros(link.delayNanos()));
        out.field("mbps", Units.mbps(link.kbps()));
    }

    private static void position(@Nullable Position position, JsonOutput out) {
        if (position instanceof Position.Planar planar) {
            out.field("x", planar.x());
            out.field("y", planar.y());
        } else if (position instanceof Position.Geographic geographic) {
            out.field("lat", geographic.lat());
            out.field("lon", geographic.lon());
        }
    }
}
