#!/usr/bin/env bash
# Each platform's archive is small and has its own solver library alone. This platform's runs from another folder.
set -euo pipefail
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

native() { tar -tzf "$1" | grep -oE 'ortools-[a-z0-9]+-(x86-64|aarch64)' | cut -d- -f2- | sort | xargs; }
platforms=(darwin-aarch64 darwin-x86-64 linux-aarch64 linux-x86-64 win32-x86-64)
stem=cli/target/reanchor-$(sed -n 's/^version=//p' cli/target/maven-archiver/pom.properties)
for platform in "${platforms[@]}"; do
  megabytes=$(($(stat -c %s "$stem-$platform.tar.gz") / 1000000))
  echo "$platform: $megabytes MB"
  [ "$megabytes" -lt 130 ]
  [ "$(native "$stem-$platform.tar.gz")" = "$platform" ]
done
[ "$(native "$stem.tar.gz")" = "${platforms[*]}" ]

problem=$PWD/../shared/problems/moved-50-set2-a.json
mkdir "$out/an archive"
tar -xzf "$stem-linux-$(uname -m | tr _ -).tar.gz" -C "$out/an archive" --strip-components=1
cd "$out"
bash -n "an archive/completion/reanchor.bash"
"an archive/bin/reanchor" demo --exit --out demo >/dev/null
test -s demo/report.html
"an archive/bin/reanchor" solve "$problem" --solver exact --time-limit 60s --out plans
grep -q '"optimal": true' plans/moved-50-set2-a.plan.json
