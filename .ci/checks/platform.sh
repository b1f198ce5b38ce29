#!/bin/bash
# The deployment: its files, a secured broker with another client, and the quick run of the fault tests.
set -euo pipefail
tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT

as_root() { if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi; }
packages=(curl docker-compose python3-avro python3-confluent-kafka python3-requests)
if ! dpkg -s "${packages[@]}" >/dev/null 2>&1; then
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${packages[@]}" >/dev/null
fi
if ! command -v promtool >/dev/null; then
  # Installing the package would also start a server.
  (cd "$tools" && apt-get download -qq prometheus 2>/dev/null && dpkg-deb -x prometheus_*.deb .)
  PATH=$PATH:$tools/usr/bin
fi

docker-compose config -q
promtool check rules deploy/alerts.yml
promtool test rules deploy/alerts.test.yml
.ci/checks/platform/secured.sh
./mvnw -B -q -pl cli -am test -Dtest=FaultTest -Dreanchor.faults=quick
cat cli/target/surefire-reports/*.FaultTest-output.txt
