#!/usr/bin/env bash
# Runs a deployment and a real Prometheus in a network namespace of their own, over links that are slowed and cut.
# With "--jitter SECONDS" it shakes the links for that long instead, under the connector's default settings.
set -euo pipefail
tools=$(bash .ci/prometheus.sh)
./reanchor --version
sudo=()
[ "$(id -u)" = 0 ] || sudo=(sudo)
# When the first process of a PID namespace ends, so do all others, and the network namespaces with them.
timeout -s KILL 900 "${sudo[@]}" env "PATH=$tools:$PATH" unshare --net --pid --fork --kill-child --mount-proc \
  /usr/bin/python3 -B .ci/checks/connect/check.py "$@"
