#!/usr/bin/env bash
# Runs the tutorial's commands as they are written, and looks for the output that it shows. Checks the manual's links too.
set -euo pipefail
./reanchor --version
sudo=()
[ "$(id -u)" = 0 ] || sudo=(sudo)
# Namespaces of its own give it the tutorial's ports, and end all that it has started.
timeout -s KILL 600 "${sudo[@]}" unshare --net --pid --fork --kill-child --mount-proc python3 .ci/checks/tutorial/check.py
