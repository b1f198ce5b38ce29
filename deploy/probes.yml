# What to ping, for examples/lab/network.yaml. Replace every address by your own.
# "prober" is the blackbox_exporter that pings the target.
# The labels "from" and "to" name a link, and "site" names a site's server.

# Probe a link from both ends, since a site that fails takes its own prober with it.
- {targets: [10.0.12.2], labels: {from: edge-west, to: hub, prober: "10.0.0.1:9115"}}
- {targets: [10.0.12.1], labels: {from: hub, to: edge-west, prober: "10.0.0.2:9115"}}
- {targets: [10.0.23.3], labels: {from: hub, to: edge-east, prober: "10.0.0.2:9115"}}
- {targets: [10.0.23.2], labels: {from: edge-east, to: hub, prober: "10.0.0.3:9115"}}

- {targets: [10.0.0.1], labels: {site: edge-west, prober: "127.0.0.1:9115"}}
- {targets: [10.0.0.2], labels: {site: hub, prober: "127.0.0.1:9115"}}
- {targets: [10.0.0.3], labels: {site: edge-east, prober: "127.0.0.1:9115"}}
