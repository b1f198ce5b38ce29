#!/usr/bin/env bash
# Imports each real data set and each hard case, and replays the largest.
set -euo pipefail
data=../shared/data
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

reanchor() { ./reanchor "$@" >/dev/null; }

reanchor import --cells $data/sf-cells.csv --trace $data/sf-taxis.csv --out "$out/taxis"
reanchor import --cells $data/melbourne-sites.csv --out "$out/melbourne"
reanchor import --trace $data/ns2-movement.tcl --out "$out/ns2"
reanchor import --trace $data/sumo-fcd.xml --out "$out/sumo"
reanchor import --network examples/free5gc-lab.yaml --trace $data/free5gc-locations.csv --zone UTC --out "$out/free5gc"
for name in taxis melbourne ns2 sumo free5gc; do
  reanchor validate "$out/$name/network.json" "$out/$name/events.jsonl"
done

imports() { # EXPECTED TRACE [FLAG...]
  ./reanchor import --trace "../shared/import-cases/$2" "${@:3}" --out "$out/case" >"$out/said" 2>&1 || true
  grep -q "$1" "$out/said" || { echo "$2 should give '$1':" && cat "$out/said" && false; }
}
imports '4 events of 2 sessions' ns2-slow-leg/moves.tcl
imports 'with 4 cells' gps-outlier/fixes.csv
imports 'on 2 devices' row-id-as-device/track.csv --columns lon=x,lat=y
imports '3 sessions on 2 devices, from 9 rows' geolife-plt/Data
for trace in cabspotting-index/cabs tdrive/taxis rome-point/taxi.txt epoch-zero-dates/drone.csv; do
  imports '6 events of 2 sessions on 2 devices' $trace
done
imports 'holds 5 positions' porto-polyline/trips.csv
imports 'on 2 devices, from 4 rows' geojson/fixes.geojson
imports 'on 2 devices, from 4 rows' time-column-name/fixes.csv
imports 'on 2 devices' bonnmotion-native/walk.movements
zoo=../shared/import-cases/topology-zoo
imports 'with 3 cells, 3 sites and 5 links' geojson/fixes.geojson --cells $zoo/cells.csv --sites $zoo/net.graphml --reach 1e6

# The same trace newest first, as a European spreadsheet saves it, and gzipped, must give the same log.
{ head -n 1 $data/sf-taxis.csv && tail -n +2 $data/sf-taxis.csv | tac; } |
  tr ',.' ';,' | iconv -t UTF-16 | gzip >"$out/saved"
reanchor import --cells $data/sf-cells.csv --trace "$out/saved" --out "$out/again"
cmp "$out/taxis/events.jsonl" "$out/again/events.jsonl"

reanchor replay "$out/taxis/events.jsonl" --network "$out/taxis/network.json" --out "$out/run"
python3 - "$out/run/windows.csv" <<'PYTHON'
import csv, sys

with open(sys.argv[1], newline="") as table:
    windows = list(csv.DictReader(table))
served = 1 - sum(int(w["unserved"]) + int(w["waiting"]) for w in windows) / sum(int(w["sessions"]) for w in windows)
print(f"San Francisco: {len(windows)} windows, {served:.1%} of sessions served")
assert len(windows) == 180 and served >= 0.95
PYTHON
