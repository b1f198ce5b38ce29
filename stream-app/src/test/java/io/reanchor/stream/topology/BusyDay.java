package io.reanchor.stream.topology;

import io.reanchor.avro.CommandType;
import io.reanchor.avro.Mode;
import io.reanchor.avro.PlanUpdate;
import io.reanchor.model.Event;
import io.reanchor.model.Network;
import io.reanchor.schemas.Topics;
import io.reanchor.schemas.mapping.Answer;
import io.reanchor.schemas.mapping.DeviceEvents;
import io.reanchor.schemas.mapping.NetworkParts;
import io.reanchor.schemas.mapping.NetworkVersion;
import io.reanchor.schemas.mapping.PlanParts;
import io.reanchor.schemas.mapping.Request;
import io.reanchor.schemas.mapping.RequestParts;
import io.reanchor.stream.Rig;
import io.reanchor.stream.StreamSettings;
import io.reanchor.stream.Street;
import io.reanchor.stream.policy.PolicySettings;
import io.reanchor.stream.policy.Scheduler;
import io.reanchor.stream.region.RegionSettings;
import java.util.List;
import java.util.Random;

/** A seeded run with inputs of every kind, which a release plays to record what its journal holds. */
final class BusyDay {
    static final StreamSettings SETTINGS = StreamSettings.DEFAULTS.withRegion(RegionSettings.DEFAULTS.withPolicy(
            PolicySettings.DEFAULTS.withScheduler(Scheduler.FORECAST).withAnticipationWeight(5)));

    private static final List<String> REGIONS = List.of("c", "d");
    private static final List<CommandType> COMMANDS = List.of(
            CommandType.set_mode,
            CommandType.approve,
            CommandType.approve,
            CommandType.reject,
            CommandType.pause,
            CommandType.resume,
            CommandType.resume,
            CommandType.reconfigure,
            CommandType.drain,
            CommandType.undrain,
            CommandType.what_if);

    private final Restartable pipeline;
    private final Random random;
    private int answered;

    BusyDay(Restartable pipeline, long seed) {
        this.pipeline = pipeline;
        random = new Random(seed);
    }

    void play(int seconds) {
        REGIONS.forEach(region -> network(Street.named(region)));
        for (int second = 0; second < seconds; second += random.nextInt(6)) {
            int kind = random.nextInt(60);
            if (kind == 0) {
                network(Street.named(any(REGIONS)).withSitesDown(List.of("s" + random.nextInt(8))));
            } else if (kind < 5) {
                command(second);
            } else if (kind < 20) {
                pipeline.send(Topics.DEVICE_EVENTS, DeviceEvents.watermark(Street.at(second)));
                answer();
            } else {
                pipeline.send(Topics.DEVICE_EVENTS, DeviceEvents.of(event(second)));
            }
        }
    }

    private Event event(int second) {
        String device = "u" + random.nextInt(30);
        String cell = any(REGIONS) + random.nextInt(Street.SITES);
        int time = Math.max(0, second - (random.nextInt(5) == 0 ? random.nextInt(90) : 0));
        return switch (random.nextInt(8)) {
            case 0, 1 -> Street.opened(time, device, cell);
            case 2 -> Street.closed(time, device);
            default -> Street.moved(time, device, cell);
        };
    }

    private void command(int second) {
        String region = any(REGIONS);
        long newest = pipeline.sent(Topics.PLAN_UPDATES).stream()
                .filter(update -> update.getRegion().equals(region))
                .mapToLong(PlanUpdate::getRequestId)
                .max()
                .orElse(1);
        pipeline.send(
                Topics.COMMANDS,
                Rig.commandOf(any(COMMANDS), "command-" + second)
                        .setRegion(region)
                        .setMode(any(List.of(Mode.auto, Mode.auto, Mode.approve, Mode.dry_run)))
                        .setRequestId(newest)
                        .setSites(List.of("s" + random.nextInt(2)))
                        .build());
    }

    private void network(Network network) {
        NetworkParts.split(new NetworkVersion(random.nextInt(1_000), null, network, List.of()))
                .forEach(part -> pipeline.send(Topics.DEVICE_EVENTS, DeviceEvents.network(0, part)));
    }

    private void answer() {
        while (answered < pipeline.sent(Topics.RECONFIGURATION_REQUESTS).size()) {
            Request request = new RequestParts()
                    .add(pipeline.sent(Topics.RECONFIGURATION_REQUESTS).get(answered++))
                    .orElseThrow();
            Answer answer =
                    random.nextInt(10) == 0 ? Answer.failed(request, "test", "no luck") : Street.anchorAtHome(request);
            PlanParts.split(answer).forEach(part -> pipeline.send(Topics.PLANS, part));
        }
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
