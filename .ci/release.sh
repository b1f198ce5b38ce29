#!/usr/bin/env bash
# Builds the last release from this repository's history, once, and prints its folder.
set -euo pipefail
commit=535c233 # 0.1.0
folder=$PWD/target/release-$commit
if [ ! -f "$folder/cli/target/built" ]; then
  mkdir -p "$folder"
  git archive "$commit" | tar -x -C "$folder"
fi
"$folder/reanchor" --version >&2
echo "$folder"
