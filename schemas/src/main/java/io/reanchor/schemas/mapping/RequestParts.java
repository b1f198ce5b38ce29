package io.reanchor.schemas.mapping;

import io.reanchor.avro.ReconfigurationRequest;
import io.reanchor.avro.RequestSession;
import io.reanchor.model.BadInputException;
import io.reanchor.model.Demand;
import io.reanchor.model.Problem;
import io.reanchor.model.Session;
import io.reanchor.model.Units;
import io.reanchor.model.file.ProblemFile;
import io.reanchor.model.internal.Interner;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Splits a request into parts, and joins each region's parts as they arrive, in order. */
public final class RequestParts {
    /** Five doubles and a union's index. */
    private static final int SESSION_FIXED_BYTES = 41;

    private final OrderedParts<Content> joined = new OrderedParts<>(Content::new);

    /** The parts, each made when it is read. */
    public static List<ReconfigurationRequest> split(Request request) {
        Problem problem = request.problem();
        PartSplitter splitter = new PartSplitter();
        PartSplitter.Shares<String> json = splitter.addText(ProblemFile.toJson(new Problem(
                problem.network(),
                problem.weights(),
                problem.instances(),
                List.of(),
                problem.anticipation(),
                problem.cover())));
        PartSplitter.Shares<Session> sessions = splitter.add(problem.sessions(), RequestParts::bytes);
        return splitter.lazily(part -> ReconfigurationRequest.newBuilder()
                .setRegion(request.region())
                .setRequestId(request.requestId())
                .setNetworkVersion(request.networkVersion())
                .setPurpose(request.purpose())
                .setTime(request.time())
                .setRequestedAt(request.requestedAt())
                .setDeadline(request.deadline())
                .setPart(part)
                .setParts(splitter.parts())
                .setJson(String.join("", json.of(part)))
                .setSessions(sessions.of(part, RequestParts::record))
                .build());
    }

    /**
     * Returns the request that this part completes, if any. A part whose predecessors were not seen is dropped.
     *
     * @throws BadInputException if the parts do not make a problem
     */
    public Optional<Request> add(ReconfigurationRequest part) {
        return joined.add(
                        part.getRegion(),
                        part.getRequestId(),
                        part.getPart(),
                        part.getParts(),
                        whole -> whole.add(part))
                .map(whole -> new Request(
                        part.getRegion(),
                        part.getRequestId(),
                        part.getNetworkVersion(),
                        part.getPurpose(),
                        part.getTime(),
                        part.getRequestedAt(),
                        part.getDeadline(),
                        whole.problem("request " + part.getRequestId() + " of " + part.getRegion())));
    }

    private static int bytes(Session session) {
        return SESSION_FIXED_BYTES
                + PartSplitter.bytes(session.id())
                + PartSplitter.bytes(session.device())
                + PartSplitter.bytes(session.cell())
                + PartSplitter.bytes(session.demand().chain())
                + PartSplitter.bytesOfAll(session.instances());
    }

    private static RequestSession record(Session session) {
        Demand demand = session.demand();
        return new RequestSession(
                session.id(),
                session.device().equals(session.id()) ? null : session.device(),
                session.cell(),
                demand.chain(),
                Units.cpu(demand.microCpu()),
                Units.mbps(demand.kbps()),
                Units.micros(demand.budgetNanos()),
                demand.routingCost(),
                demand.reassignmentCost(),
                session.instances());
    }

    private static final class Content {
        final StringBuilder json = new StringBuilder();
        final List<Session> sessions = new ArrayList<>();
        final Interner<String> names = new Interner<>();
        final Interner<Demand> demands = new Interner<>();
        final InstanceLists instanceLists = new InstanceLists();

        void add(ReconfigurationRequest part) {

            json.append(part.getJson());
            for (RequestSession session : part.getSessions()) {
                Demand demand = new Demand(
                        names.shared(session.getChain()),
                        Units.microCpu(session.getCpu()),
                        Units.kbps(session.getMbps()),
                        Units.nanos(session.getLatencyUs()),
                        session.getRoutingCost(),
                        session.getReassignmentCost());
                sessions.add(new Session(
                        session.getId(),
                        Objects.requireNonNullElse(session.getDevice(), session.getId()),
                        names.shared(session.getCell()),
                        demands.shared(demand),
                        instanceLists.shared(session.getInstances())));
            }
        }

        Problem problem(String source) {
            Problem head = ProblemFile.parse(json.toString(), source);
            return new Problem(
                    head.network(), head.weights(), head.instances(), sessions, head.anticipation(), head.cover());
        }
    }
}
