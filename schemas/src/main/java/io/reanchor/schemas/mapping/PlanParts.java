package io.reanchor.schemas.mapping;

import static java.util.Objects.requireNonNull;

import io.reanchor.avro.ActionStep;
import io.reanchor.avro.PlanCost;
import io.reanchor.avro.PlanInstance;
import io.reanchor.avro.PlanPart;
import io.reanchor.avro.PlanRejection;
import io.reanchor.avro.PlanSession;
import io.reanchor.model.Action;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Cost;
import io.reanchor.model.Instance;
import io.reanchor.model.Placement;
import io.reanchor.model.Placement.Assignment;
import io.reanchor.model.Placement.Rejection;
import io.reanchor.model.Plan;
import io.reanchor.model.internal.Interner;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Splits an answer into parts, and joins each region's parts as they arrive, in order. */
public final class PlanParts {
    private static final int MAX_FAILURE_CHARS = 10_000;

    private final OrderedParts<Content> joined = new OrderedParts<>(Content::new);

    /** The parts, each made when it is read. */
    public static List<PlanPart> split(Answer answer) {
        Plan plan = answer.plan();
        if (plan == null) {
            String failure = requireNonNull(answer.failure());
            PlanPart only = head(answer, 0, 1);
            only.setFailure(failure.substring(0, Math.min(failure.length(), MAX_FAILURE_CHARS)));
            return List.of(only);
        }
        Placement placement = plan.placement();
        PartSplitter splitter = new PartSplitter();
        PartSplitter.Shares<Instance> instances =
                splitter.add(placement.instances(), i -> PartSplitter.bytesOfAll(List.of(i.id(), i.role(), i.site())));
        PartSplitter.Shares<Assignment> sessions = splitter.add(placement.sessions(), PlanParts::bytes);
        PartSplitter.Shares<Rejection> rejected =
                splitter.add(placement.rejected(), r -> PartSplitter.bytes(r.id()) + PartSplitter.bytes(r.reason()));
        PartSplitter.Shares<ActionStep> actions = splitter.add(ActionSteps.of(plan.actions()), ActionSteps::bytes);
        return splitter.lazily(index -> {
            PlanPart part = head(answer, index, splitter.parts());
            part.setCost(record(plan.cost()));
            part.setLowerBound(plan.lowerBound());
            part.setOptimal(plan.optimal());
            part.setSolveMillis(plan.solveMillis());
            part.setCounts(plan.counts());
            part.setInstances(instances.of(
                    index,
                    i -> new PlanInstance(
                            i.id(), i.role(), i.site(), placement.standby().contains(i.id()))));
            part.setSessions(sessions.of(index, s -> new PlanSession(s.id(), s.instances(), s.paths())));
            part.setRejected(rejected.of(index, r -> new PlanRejection(r.id(), r.reason())));
            part.setActions(actions.of(index));
            return part;
        });
    }

    /**
     * Returns the answer that this part completes, if any. A part whose predecessors were not seen is dropped.
     *
     * @throws BadInputException if the parts do not make a plan
     */
    public Optional<Answer> add(PlanPart part) {
        return joined.add(
                        part.getRegion(),
                        part.getRequestId(),
                        part.getPart(),
                        part.getParts(),
                        whole -> whole.add(part))
                .map(whole -> new Answer(
                        part.getRegion(),
                        part.getRequestId(),
                        part.getNetworkVersion(),
                        part.getPurpose(),
                        part.getSolver(),
                        part.getFailure() == null ? whole.plan(part) : null,
                        part.getFailure(),
                        part.getEffectiveAt()));
    }

    private static PlanPart head(Answer answer, int index, int parts) {
        PlanPart part = new PlanPart();
        part.setRegion(answer.region());
        part.setRequestId(answer.requestId());
        part.setNetworkVersion(answer.networkVersion());
        part.setPurpose(answer.purpose());
        part.setSolver(answer.solver());
        part.setEffectiveAt(answer.effectiveAt());
        part.setPart(index);
        part.setParts(parts);
        part.setCounts(Map.of());
        part.setInstances(List.of());
        part.setSessions(List.of());
        part.setRejected(List.of());
        part.setActions(List.of());
        return part;
    }

    private static PlanCost record(Cost cost) {
        return new PlanCost(
                cost.total(),
                cost.activation(),
                cost.deployment(),
                cost.running(),
                cost.migration(),
                cost.routing(),
                cost.reassignment(),
                cost.anticipation());
    }

    private static int bytes(Assignment session) {
        int sum = PartSplitter.bytes(session.id()) + PartSplitter.bytesOfAll(session.instances());
        for (List<String> path : session.paths()) {
            sum += PartSplitter.bytesOfAll(path);
        }
        return sum;
    }

    private static final class Content {
        final List<Instance> instances = new ArrayList<>();
        final Set<String> standby = new HashSet<>();
        final List<Assignment> sessions = new ArrayList<>();
        final List<Rejection> rejected = new ArrayList<>();
        final List<Action> actions = new ArrayList<>();
        final Interner<String> texts = new Interner<>();
        final InstanceLists lists = new InstanceLists();

        void add(PlanPart part) {

            part.getInstances()
                    .forEach(i -> instances.add(
                            new Instance(i.getId(), texts.shared(i.getRole()), texts.shared(i.getSite()))));
            part.getInstances().stream().filter(PlanInstance::getStandby).forEach(i -> standby.add(i.getId()));
            for (PlanSession session : part.getSessions()) {
                List<List<String>> paths = session.getPaths().isEmpty()
                        ? List.of()
                        : session.getPaths().stream().map(lists::shared).toList();
                sessions.add(new Assignment(session.getId(), lists.shared(session.getInstances()), paths));
            }
            part.getRejected().forEach(r -> rejected.add(new Rejection(r.getId(), texts.shared(r.getReason()))));
            part.getActions().forEach(step -> actions.add(ActionSteps.toAction(step)));
        }

        Plan plan(PlanPart last) {
            PlanCost cost = last.getCost();
            if (cost == null) {
                throw new BadInputException("a plan needs either a cost or a failure");
            }
            return new Plan(
                    new Placement(instances, sessions, rejected, standby),
                    new Cost(
                            cost.getActivation(),
                            cost.getDeployment(),
                            cost.getRunning(),
                            cost.getMigration(),
                            cost.getRouting(),
                            cost.getReassignment(),
                            cost.getAnticipation()),
                    actions,
                    last.getSolver(),
                    last.getLowerBound(),
                    last.getOptimal(),
                    last.getSolveMillis(),
                    last.getCounts());
        }
    }
}
