package io.reanchor.stream;

import io.reanchor.stream.device.DeviceSettings;
import io.reanchor.stream.region.RegionSettings;
import io.reanchor.stream.region.ScriptedCommand;
import java.util.List;

/**
 * All that the topology depends on. Every process of one deployment should have the same. After a restart with other
 * settings, the stored state carries on under the new ones.
 *
 * @param idleTimeoutMillis in a live run, how long a partition may be silent before windows stop waiting for it
 * @param script for an audit: the live run's commands, each at its time
 */
public record StreamSettings(
        DeviceSettings device, RegionSettings region, long idleTimeoutMillis, List<ScriptedCommand> script) {
    public static final StreamSettings DEFAULTS =
            new StreamSettings(DeviceSettings.DEFAULTS, RegionSettings.DEFAULTS, 10_000, List.of());

    public StreamSettings {
        script = List.copyOf(script);
    }

    public StreamSettings withRegion(RegionSettings newRegion) {
        return new StreamSettings(device, newRegion, idleTimeoutMillis, script);
    }

    public StreamSettings withScript(List<ScriptedCommand> newScript) {
        return new StreamSettings(device, region, idleTimeoutMillis, newScript);
    }
}
