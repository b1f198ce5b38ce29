package io.reanchor.schemas.mapping;

import io.reanchor.avro.ActionKind;
import io.reanchor.avro.ActionStep;
import io.reanchor.model.Action;
import io.reanchor.model.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A plan's actions, as they go on {@code plans} and {@code actions}. */
public final class ActionSteps {
    private ActionSteps() {}

    /** One step for each action, except that an action whose session ids would outgrow a record becomes several. */
    public static List<ActionStep> of(List<Action> actions) {
        List<ActionStep> steps = new ArrayList<>(actions.size());
        for (Action action : actions) {
            PartSplitter splitter = new PartSplitter();
            splitter.add(action.sessions(), PartSplitter::bytes)
                    .forEachShare(sessions -> steps.add(step(action, sessions)));
        }
        return steps;
    }

    public static Action toAction(ActionStep step) {
        if (step.getKind() == ActionKind.unknown) {
            throw new BadInputException("an action is of a kind that this version does not know");
        }
        return new Action(
                Action.Kind.valueOf(step.getKind().name().toUpperCase(Locale.ROOT)),
                step.getSite(),
                step.getInstance(),
                step.getRole(),
                step.getFromSite(),
                step.getSessions(),
                step.getFrom(),
                step.getTo(),
                step.getBreaksFirst());
    }

    static int bytes(ActionStep step) {
        return PartSplitter.bytes(step.getSite())
                + PartSplitter.bytes(step.getInstance())
                + PartSplitter.bytes(step.getRole())
                + PartSplitter.bytes(step.getFromSite())
                + PartSplitter.bytesOfAll(step.getSessions())
                + PartSplitter.bytesOfAll(step.getFrom())
                + PartSplitter.bytesOfAll(step.getTo());
    }

    private static ActionStep step(Action action, List<String> sessions) {
        return new ActionStep(
                ActionKind.valueOf(action.kind().name().toLowerCase(Locale.ROOT)),
                action.site(),
                action.instance(),
                action.role(),
                action.fromSite(),
                sessions,
                action.from(),
                action.to(),
                action.breaksFirst());
    }
}
