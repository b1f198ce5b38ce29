package io.reanchor.model.file;

import io.reanchor.model.Demand;
import io.reanchor.model.Instance;
import io.reanchor.model.Units;
import java.util.List;

/** The groups of fields that several formats have in common. */
final class SharedFields {
    private static final List<String> INSTANCE = List.of("id", "role", "site", "standby");

    private SharedFields() {}

    static Demand demand(Node node) {
        return new Demand(
                node.get("chain").id(),
                Units.microCpu(node.get("cpu").number(0.000_001, Limits.CPU)),
                Units.kbps(node.get("mbps").number(0, Limits.MBPS)),
                Units.nanos(node.get("latencyUs").number(0.001, Limits.BUDGET_MICROS)),
                node.get("routingCost").cost(),
                node.get("reassignmentCost").cost());
    }

    static void demand(Demand demand, JsonOutput out) {
        out.field("chain", demand.chain());
        out.field("cpu", Units.cpu(demand.microCpu()));
        out.field("mbps", Units.mbps(demand.kbps()));
        out.field("latencyUs", Units.micros(demand.budgetNanos()));
        out.cost("routingCost", demand.routingCost());
        out.cost("reassignmentCost", demand.reassignmentCost());
    }

    static Instance instance(Node node) {
        node.required().with(INSTANCE);
        return new Instance(
                node.get("id").id(), node.get("role").id(), node.get("site").id());
    }

    static void instance(Instance instance, JsonOutput out) {
        out.field("id", instance.id());
        out.field("role", instance.role());
        out.field("site", instance.site());
    }
}
