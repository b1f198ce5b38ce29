#!/bin/sh
# Drives the console and the report in headless Chromium, on the real pipeline. Here a missing browser is a failure.
set -eu

if ! command -v chromedriver >/dev/null; then
  sudo=$([ "$(id -u)" -eq 0 ] || echo sudo)
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium chromium-driver
fi

./mvnw -B -q -pl cli -am test -Dtest='*BrowserTest' -Dreanchor.test.browser=required
