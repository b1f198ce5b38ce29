package io.reanchor.model.file;

/** Small files that use every optional field. */
final class Samples {
    static final String NETWORK = """
            {"name": "Girona", "ranRttUs": 500, "dataNetworkUs": 100, "pathsPerPair": 2,
             "roles": {"psa": {"cpu": 2, "processingUs": 50, "maxInstances": 7, "runningCost": 1.5},
                       "i-upf": {"cpu": 2, "processingUs": 50}},
             "chains": {"twice": [{"role": "i-upf"}, {"role": "psa", "after": 0}, {"role": "psa", "after": 0}]},
             "sites": [{"id": "Café", "x": -830.5, "y": 830, "cpu": 40, "roles": ["psa"], "activationCost": 3},
                       {"id": "hub", "lat": 41.98, "lon": 2.82, "cpu": 0}],
             "cells": [{"id": "007", "ncgi": "208-93-000000040"}],
             "links": [{"a": "007", "b": "Café", "delayUs": 10.7, "mbps": 10000},
                       {"a": "hub", "b": "Café", "delayUs": 0.001, "mbps": 0.001}]}
            """;

    static final String PROBLEM = """
            {"sessions": [
              {"id": "u1", "cell": "007", "chain": "direct", "cpu": 0.1, "mbps": 10, "latencyUs": 950, "instances": ["psa-1"]},
              {"id": "u2", "device": "d", "cell": "007", "chain": "twice", "cpu": 0.000001, "mbps": 1, "latencyUs": 1000, "routingCost": 2}],
             "instances": [{"id": "psa-1", "role": "psa", "site": "Café"}],
             "weights": {"activation": 0.5, "routing": 0.25},
             "anticipation": {"weight": 2, "outlooks": [{"from": ["007"], "to": [{"cell": "007", "share": 0.75}]}]},
             "network": %s}
            """.formatted(NETWORK);

    static final String PLAN = """
            {"effectiveAt": "2026-01-05T08:01:00Z", "solver": "dpc", "optimal": true, "counts": {"stepBacks": 3},
             "instances": [{"id": "psa-1", "role": "psa", "site": "Café"}],
             "sessions": [{"id": "u1", "instances": ["psa-1", "psa-2"], "paths": [["007", "Café"], null]}],
             "rejected": [{"id": "u2", "reason": "no \\"room\\""}],
             "actions": [{"kind": "move-sessions", "sessions": ["u1"], "to": ["psa-1"], "breaksFirst": true}],
             "cost": {"activation": 0.125, "routing": 1e-12, "anticipation": 0.5}, "lowerBound": 0.1, "solveMillis": 3.2}
            """;

    static final String LOG = """
            {"time": "2026-01-05T08:00:00Z", "type": "opened", "device": "Zoë", "session": "s", "cell": "007", "chain": "direct", "cpu": 0.05, "mbps": 10, "latencyUs": 950}
            {"time": "2026-01-05T08:00:41.250Z", "type": "moved", "device": "Zoë", "cell": "008"}
            {"time": "2026-01-05T08:09:00Z", "type": "closed", "device": "Zoë", "session": "s"}
            """;

    private Samples() {}
}
