package io.reanchor.model.file;

import io.reanchor.model.Action;
import io.reanchor.model.Cost;
import io.reanchor.model.Placement;
import io.reanchor.model.Plan;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** A plan as JSON or YAML. Reading checks its form only; whether it solves a problem is the plan checker's to say. */
public final class PlanFile {
    /** A plan, and when it took effect if its file says so. */
    public record Dated(Plan plan, @Nullable Instant effectiveAt) {}

    private PlanFile() {}

    public static Plan read(Path path) {
        return readDated(path).plan();
    }

    public static Dated readDated(Path path) {
        return Document.of(path).valid(PlanReader::read);
    }

    /** The source is what messages call the text. */
    public static Plan parse(String text, String source) {
        return Document.of(text, source).valid(PlanReader::read).plan();
    }

    public static void write(Plan plan, Path path) {
        write(plan, null, path);
    }

    public static void write(Plan plan, @Nullable Instant effectiveAt, Path path) {
        JsonOutput.write(path, out -> fields(plan, effectiveAt, out));
    }

    public static String toJson(Plan plan) {
        return toJson(plan, null);
    }

    public static String toJson(Plan plan, @Nullable Instant effectiveAt) {
        return JsonOutput.document(out -> fields(plan, effectiveAt, out));
    }

    /** An action's kind as files spell it, such as {@code open-site}. */
    static String kindName(Action.Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static void fields(Plan plan, @Nullable Instant effectiveAt, JsonOutput out) {
        out.field("effectiveAt", effectiveAt == null ? null : effectiveAt.toString());
        out.field("solver", plan.solver());
        out.inline("cost", fields -> cost(plan.cost(), fields));
        if (plan.lowerBound() != null) {
            out.field("lowerBound", plan.lowerBound());
        }
        out.field("optimal", plan.optimal());
        out.field("solveMillis", plan.solveMillis());
        out.inline("counts", counts -> plan.counts().forEach((name, count) -> counts.field(name, count.doubleValue())));
        out.objects("instances", plan.placement().instances(), (instance, fields) -> {
            SharedFields.instance(instance, fields);
            if (plan.placement().standby().contains(instance.id())) {
                fields.field("standby", true);
            }
        });
        out.objects("sessions", plan.placement().sessions(), PlanFile::session);
        out.objects("rejected", plan.placement().rejected(), (rejection, fields) -> {
            fields.field("id", rejection.id());
            fields.field("reason", rejection.reason());
        });
        out.objects("actions", plan.actions(), PlanFile::action);
    }

    private static void cost(Cost cost, JsonOutput out) {
        out.field("total", cost.total());
        out.field("activation", cost.activation());
        out.field("deployment", cost.deployment());
        out.field("running", cost.running());
        out.field("migration", cost.migration());
        out.field("routing", cost.routing());
        out.field("reassignment", cost.reassignment());
        out.field("anticipation", cost.anticipation());
    }

    private static void session(Placement.Assignment session, JsonOutput out) {
        out.field("id", session.id());
        out.key("instances").strings(session.instances());
        if (!session.paths().isEmpty()) {
            out.key("paths").list(session.paths(), path -> {
                if (path.isEmpty()) {
                    out.nothing();
                } else {
                    out.strings(path);
                }
            });
        }
    }

    private static void action(Action action, JsonOutput out) {
        out.field("kind", kindName(action.kind()));
        out.field("instance", action.instance());
        out.field("role", action.role());
        out.field("fromSite", action.fromSite());
        out.field("site", action.site());
        out.stringsIfAny("from", action.from());
        out.stringsIfAny("to", action.to());
        if (action.breaksFirst()) {
            out.field("breaksFirst", true);
        }
        out.stringsIfAny("sessions", action.sessions());
    }
}
