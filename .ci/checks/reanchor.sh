#!/usr/bin/env bash
# Has an independent program play a run's actions as an orchestrator would, and recompute its figures.
set -euo pipefail
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

./reanchor generate --scenario commute --sessions 500 --duration 3h --session-length 2h --out "$out" >/dev/null
replay() { # NAME FLAG...
  ./reanchor replay "$out/events.jsonl" --network "$out/network.json" --out "$out/$1" "${@:2}" >/dev/null 2>&1
  PYTHONDONTWRITEBYTECODE=1 python3 ../shared/tools/check_actions.py "$out/network.json" "$out/events.jsonl" "$out/$1" |
    tee "$out/checked.json"
  python3 - "$out/checked.json" "$out/$1/summary.json" <<'PYTHON'
import json, sys

checked, own = (json.load(open(name)) for name in sys.argv[1:])
for figure in "secondsOverBudget", "sessionsMoved", "interruptions":
    assert abs(checked[figure] - own[figure]) < 0.01, (figure, checked[figure], own[figure])
PYTHON
}

replay osr
replay one --reanchor --reanchor-delay 2s --plan-delay 30s --partitions 1
replay six --reanchor --reanchor-delay 2s --plan-delay 30s --partitions 6
cmp "$out/one/windows.csv" "$out/six/windows.csv"
cmp "$out/one/actions.jsonl" "$out/six/actions.jsonl"
