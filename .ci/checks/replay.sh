#!/usr/bin/env bash
# Has an independent program recompute the windows and check the plans of real replays, on 1 and on 6 partitions.
set -euo pipefail
shared=../shared
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

for scheduler in never osr; do
  for partitions in 1 6; do
    run=$out/$scheduler-$partitions
    ./reanchor replay $shared/replay/events.jsonl --start $shared/replay/start.json \
      --scheduler $scheduler --partitions $partitions --out "$run" >/dev/null
    PYTHONDONTWRITEBYTECODE=1 python3 $shared/tools/check_run.py $shared/replay/start.json $shared/replay/events.jsonl "$run"
  done
  cmp "$out/$scheduler-1/windows.csv" "$out/$scheduler-6/windows.csv"
done
test -f "$out/osr-1/plans/0001.plan.json"
