#!/usr/bin/env bash
# Imports each real data set with the archive's launcher, from a path with a space, and replays the largest.
set -euo pipefail
data=../shared/data
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

mkdir "$out/an archive"
tar -xzf cli/target/reanchor-*.tar.gz -C "$out/an archive" --strip-components=1
bash -n "$out/an archive/completion/reanchor.bash"
reanchor() { "$out/an archive/bin/reanchor" "$@" >/dev/null; }

reanchor import --cells $data/sf-cells.csv --trace $data/sf-taxis.csv --out "$out/taxis"
reanchor import --cells $data/melbourne-sites.csv --out "$out/melbourne"
reanchor import --trace $data/ns2-movement.tcl --out "$out/ns2"
reanchor import --trace $data/sumo-fcd.xml --out "$out/sumo"
reanchor import --network examples/free5gc-lab.yaml --trace $data/free5gc-locations.csv --zone UTC --out "$out/free5gc"
for name in taxis melbourne ns2 sumo free5gc; do
  reanchor validate "$out/$name/network.json" "$out/$name/events.jsonl"
done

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
