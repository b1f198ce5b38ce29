package io.reanchor.model.file;

import io.reanchor.model.Anticipation;
import io.reanchor.model.Cover;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.model.Weights;
import java.nio.file.Path;

/** A problem as JSON or YAML. Sessions are streamed. With no {@code weights} at all, the paper's second set holds. */
public final class ProblemFile {
    private ProblemFile() {}

    public static Problem read(Path path) {
        return Document.of(path).valid(ProblemReader::read);
    }

    /** The source is what messages call the text. */
    public static Problem parse(String text, String source) {
        return Document.of(text, source).valid(ProblemReader::read);
    }

    public static void write(Problem problem, Path path) {
        JsonOutput.write(path, out -> fields(problem, out));
    }

    public static String toJson(Problem problem) {
        return JsonOutput.document(out -> fields(problem, out));
    }

    private static void fields(Problem problem, JsonOutput out) {
        out.key("network").object(network -> NetworkFile.fields(problem.network(), network));
        out.inline("weights", weights -> weights(problem.weights(), weights));
        Anticipation anticipation = problem.anticipation();
        if (anticipation != null) {
            out.key("anticipation").object(fields -> {
                fields.field("weight", anticipation.weight());
                fields.objects("outlooks", anticipation.outlooks(), ProblemFile::outlook);
            });
        }
        Cover cover = problem.cover();
        if (cover != null) {
            out.key("cover").object(fields -> {
                fields.field("weight", cover.weight());
                fields.objects("cells", cover.cells(), ProblemFile::share);
            });
        }
        out.objects("instances", problem.instances(), SharedFields::instance);
        out.objects("sessions", problem.sessions(), ProblemFile::session);
    }

    private static void weights(Weights weights, JsonOutput out) {
        out.field("activation", weights.activation());
        out.field("deployment", weights.deployment());
        out.field("running", weights.running());
        out.field("migration", weights.migration());
        out.field("routing", weights.routing());
        out.field("reassignment", weights.reassignment());
    }

    private static void outlook(Anticipation.Outlook outlook, JsonOutput out) {
        out.key("from").strings(outlook.from());
        out.objects("to", outlook.to(), ProblemFile::share);
    }

    private static void share(Anticipation.Share share, JsonOutput out) {
        out.field("cell", share.cell());
        out.field("share", share.share());
    }

    private static void session(Session session, JsonOutput out) {
        out.field("id", session.id());
        if (!session.device().equals(session.id())) {
            out.field("device", session.device());
        }
        out.field("cell", session.cell());
        SharedFields.demand(session.demand(), out);
        out.stringsIfAny("instances", session.instances());
    }
}
