package io.reanchor.stream.region;

import io.reanchor.avro.OperatorCommand;

/** A command that a region carries out when its clock reaches a given time. An audit replays a live run's so. */
public record ScriptedCommand(long timeMillis, OperatorCommand command) {}
