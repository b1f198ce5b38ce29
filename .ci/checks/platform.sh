#!/bin/bash
# The deployment: its files, and a secured broker with another maker's client.
set -euo pipefail
tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT

if ! command -v promtool >/dev/null; then
  # Installing the package would also start a server.
  (cd "$tools" && apt-get download -qq prometheus 2>/dev/null && dpkg-deb -x prometheus_*.deb .)
  PATH=$PATH:$tools/usr/bin
fi

docker-compose config -q
promtool check rules deploy/alerts.yml
promtool test rules deploy/alerts.test.yml
.ci/checks/platform/secured.sh
