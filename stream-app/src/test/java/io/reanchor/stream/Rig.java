package io.reanchor.stream;

import io.reanchor.avro.CommandResult;
import io.reanchor.avro.CommandType;
import io.reanchor.avro.OperatorCommand;
import io.reanchor.model.Event;
import io.reanchor.model.Instance;
import io.reanchor.model.Network;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.device.DeviceStage;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.policy.Scheduler;
import io.reanchor.stream.region.Region;
import io.reanchor.stream.region.RegionSettings;
import io.reanchor.stream.region.Reply;
import io.reanchor.stream.region.ScriptedCommand;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** One device stage feeding the region of the street "c", with no grace and no broker. */
public final class Rig {
    public final Recorder out = new Recorder();
    public long wallMillis;

    private final Region region;
    private final DeviceStage stage;
    private int commands;

    public Rig(RegionSettings settings, Instance... running) {
        this(settings, List.of(), running);
    }

    public Rig(RegionSettings settings, List<ScriptedCommand> script, Instance... running) {
        region = new Region(settings, out, script);
        stage = new DeviceStage(new DeviceSettings(0, 3_600_000), (name, change) -> region.receive(change, wallMillis));
        stage.network(
                new NetworkVersion(0, Instant.ofEpochMilli(Street.START), Street.named("c"), List.of(running)), true);
    }

    public static RegionSettings under(Scheduler scheduler) {
        return RegionSettings.DEFAULTS.withPolicy(PolicySettings.DEFAULTS.withScheduler(scheduler));
    }

    public Rig send(Event... events) {
        Stream.of(events).forEach(stage::accept);
        return this;
    }

    public Rig network(Network network) {
        stage.network(new NetworkVersion(0, null, network, List.of()), true);
        return advance();
    }

    public Rig until(double seconds) {
        stage.advanceClock(Street.at(seconds));
        return advance();
    }

    public Request lastRequest() {
        return Recorder.last(out.requests);
    }

    public Rig answer(Answer answer) {
        region.reply(Reply.of(answer), wallMillis);
        return advance();
    }

    public Rig solve() {
        return answer(Street.anchorAtHome(lastRequest()));
    }

    public CommandResult command(CommandType type, UnaryOperator<OperatorCommand.Builder> details) {
        execute(details.apply(commandOf(type, "command-" + ++commands)).build());
        return Recorder.last(out.results);
    }

    public void execute(OperatorCommand command) {
        region.command(command, wallMillis);
        advance();
    }

    public static OperatorCommand.Builder commandOf(CommandType type, String id) {
        return OperatorCommand.newBuilder()
                .setRegion("c")
                .setId(id)
                .setType(type)
                .setWho("operator")
                .setAt(Instant.EPOCH);
    }

    public Rig advance() {
        long watermark = stage.release();
        for (boolean more = true; more; ) {
            more = region.advance(watermark, wallMillis);
        }
        return this;
    }
}
