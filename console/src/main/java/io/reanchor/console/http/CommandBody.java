package io.reanchor.console.http;

import io.reanchor.avro.ActionKind;
import io.reanchor.avro.ActionStep;
import io.reanchor.avro.CommandType;
import io.reanchor.avro.Mode;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.avro.Upf;
import io.reanchor.console.ingest.Field;
import io.reanchor.model.Network;
import io.reanchor.model.Role;
import io.reanchor.model.Site;
import io.reanchor.model.file.Spelling;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a posted command. Only its form is checked here: the region decides whether it can be done. */
final class CommandBody {
    private static final List<String> TERMS =
            List.of("activation", "deployment", "running", "migration", "routing", "reassignment");

    private CommandBody() {}

    static OperatorCommand read(Field body, Network network, String caller, Instant now) {
        CommandType type = Symbols.named(
                body.get("type").text(),
                Arrays.stream(CommandType.values())
                        .filter(each -> each != CommandType.measured)
                        .toArray(CommandType[]::new),
                body.get("type")::fault);
        List<String> own = switch (type) {
            case set_mode -> List.of("mode");
            case set_policy -> List.of("policy");
            case approve, reject -> List.of("plan");
            case drain, undrain -> List.of("sites");
            case what_if -> List.of("sites", "weights");
            case report_upfs -> List.of("upfs");
            case report_failure -> List.of("step");
            default -> List.of();
        };
        body.allowOnly(Stream.concat(Stream.of("type", "id", "who", "comment"), own.stream())
                .toList());
        OperatorCommand.Builder command = OperatorCommand.newBuilder()
                .setRegion(network.name())
                .setType(type)
                .setId(Objects.requireNonNullElseGet(
                        text(body.get("id"), 100), () -> UUID.randomUUID().toString()))
                .setWho(Objects.requireNonNullElse(text(body.get("who"), 100), caller))
                .setComment(text(body.get("comment"), 500))
                .setAt(now);
        if (own.contains("mode")) {
            command.setMode(Symbols.named(body.get("mode").text(), Mode.values(), body.get("mode")::fault));
        }
        if (body.get("policy").present()) {
            command.setPolicy(text(body.get("policy"), 500));
            body.get("policy")
                    .require(
                            command.getPolicy() != null,
                            "is blank. Leave it out to go back to the stream-app's flags.");
        }
        if (own.contains("plan")) {
            command.setRequestId(body.get("plan").whole(1, Long.MAX_VALUE));
        }
        Field sites = body.get("sites");
        if (own.contains("sites") && (sites.present() || type != CommandType.what_if)) {
            sites.require(type == CommandType.what_if || !sites.items().isEmpty(), "must name at least one site.");
            // A drained site may since have left the network, and must still be able to leave the list.
            command.setSites(sites.items().stream()
                    .map(site -> type == CommandType.undrain ? site.text() : site(site, network))
                    .toList());
        }
        if (body.get("weights").present()) {
            command.setWeights(weights(body.get("weights")));
        }
        if (own.contains("upfs")) {
            body.get("upfs").require(!body.get("upfs").items().isEmpty(), "must name at least one UPF.");
            command.setUpfs(body.get("upfs").items().stream()
                    .map(upf -> upf(upf, network))
                    .toList());
        }
        if (own.contains("step")) {
            command.setStep(step(body.get("step")));
        }
        return command.build();
    }

    private static Upf upf(Field upf, Network network) {
        upf.allowOnly(List.of("id", "role", "site", "address"));
        return new Upf(
                upf.get("id").text(),
                Objects.requireNonNullElse(upf.get("role").optionalText(), Role.PSA),
                site(upf.get("site"), network),
                upf.get("address").optionalText(),
                false);
    }

    /** A plan's action or a single session's move, as the webhook sent it. Its other fields are passed over. */
    private static ActionStep step(Field step) {
        boolean single = step.get("session").present();
        return new ActionStep(
                single
                        ? ActionKind.move_sessions
                        : Symbols.named(step.get("kind").text(), ActionKind.values(), step.get("kind")::fault),
                step.get("site").optionalText(),
                step.get("instance").optionalText(),
                step.get("role").optionalText(),
                step.get("fromSite").optionalText(),
                single ? List.of(step.get("session").text()) : ids(step.get("sessions")),
                ids(step.get("from")),
                ids(step.get("to")),
                false);
    }

    private static List<String> ids(Field list) {
        return list.present() ? list.items().stream().map(Field::text).toList() : List.of();
    }

    private static @Nullable String text(Field field, int mostChars) {
        String text = field.optionalText();
        field.require(text == null || text.length() <= mostChars, "has more than " + mostChars + " characters.");
        return text == null ? null : Spelling.printable(text.strip());
    }

    private static String site(Field field, Network network) {
        List<String> known = network.sites().stream().map(Site::id).toList();
        String id = field.text();
        if (!known.contains(id)) {
            throw field.fault(
                    "names no site of this region: " + Spelling.quoted(id) + "." + Spelling.suggestion(id, known));
        }
        return id;
    }

    private static Map<String, Double> weights(Field field) {
        field.allowOnly(TERMS);
        Map<String, Double> weights = new TreeMap<>();
        TERMS.stream()
                .filter(term -> field.get(term).present())
                .forEach(term -> weights.put(term, field.get(term).amount()));
        field.require(weights.values().stream().anyMatch(weight -> weight > 0), "must hold a weight above 0.");
        return weights;
    }
}
