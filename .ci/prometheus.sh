#!/usr/bin/env bash
# Prints the folder of Debian's prometheus, promtool and blackbox exporter. Installing them would also start servers.
set -euo pipefail
folder=$PWD/target/prometheus
if [ ! -x "$folder/usr/bin/prometheus-blackbox-exporter" ]; then
  mkdir -p "$folder"
  (cd "$folder" && apt-get download -qq prometheus prometheus-blackbox-exporter 2>/dev/null &&
    dpkg-deb -x prometheus_*.deb . && dpkg-deb -x prometheus-blackbox-exporter_*.deb .)
fi
echo "$folder/usr/bin"
