#!/usr/bin/env bash
# Kills the last release's services in mid-run, and has today's carry on from their data.
set -euo pipefail
release=$(bash .ci/release.sh)
./reanchor --version
python3 .ci/checks/upgrade/upgrade.py "$release/reanchor" "$PWD/reanchor"
