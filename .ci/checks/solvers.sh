#!/usr/bin/env bash
# Has an independent program check each solver's plans on benchmark problems, and set their costs beside the best known.
set -euo pipefail
score() { PYTHONDONTWRITEBYTECODE=1 python3 ../shared/tools/score_solver.py "$@" | tail -n 4; }

score dpc --only moved --max-sessions 200 --mean 5
score dpc --max-sessions 10000
score greedy --max-sessions 200
score sorted-greedy --max-sessions 200
# How good a plan gets in a given time depends on the machine, so these must only be free of faults.
score timefold --only moved-200 --time-limit 1s
score exact --only moved-200 --time-limit 3s
score auto --only outage --time-limit 3s
score auto --problems ../shared/wide --time-limit 1s
score timefold --problems ../shared/wide --max-sessions 2000 --time-limit 1s
