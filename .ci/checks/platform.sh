#!/bin/bash
# The deployment: its files, and a secured broker with another maker's client.
set -euo pipefail
PATH=$(bash .ci/prometheus.sh):$PATH

docker-compose config -q
promtool check config deploy/prometheus.yml
promtool test rules deploy/alerts.test.yml
.ci/checks/platform/secured.sh
