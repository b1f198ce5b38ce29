#!/usr/bin/env bash
# Fuzzes the decoders with Jazzer, side by side: .ci/fuzz.sh [SECONDS]. An input that fails stays in stream-app/target/fuzz.
set -euo pipefail
cd "$(dirname "$0")/.."
seconds=$((${1:-600} + 40)) # Jazzer counts its start, too.
./mvnw -B -q -pl stream-app -am test -Dtest=FuzzTest dependency:build-classpath -Dmdep.outputFile=target/test-classpath
./mvnw -B -q -N dependency:copy -Dartifact=com.code-intelligence:jazzer:0.30.0 -DoutputDirectory=target/jazzer
./mvnw -B -q -N dependency:copy -Dartifact=com.code-intelligence:jazzer-api:0.30.0 -DoutputDirectory=target/jazzer
cd stream-app/target/fuzz
classpath="../classes:../test-classes:$(cat ../test-classpath):../../../target/jazzer/*"
fuzzers=()
for target in OfBatches OfJournals OfSerde; do
  java -Xmx1g -cp "$classpath" com.code_intelligence.jazzer.Jazzer --target_class="io.reanchor.stream.topology.FuzzTest\$$target" \
    --instrumentation_includes='io.reanchor.**' -max_total_time="$seconds" -timeout=60 -rss_limit_mb=4096 $target >$target.log 2>&1 &
  fuzzers+=($!)
done
status=0
for fuzzer in "${fuzzers[@]}"; do wait "$fuzzer" || status=1; done
grep -E '^(Done|== Java Exception|==[0-9]+== ERROR)' ./*.log
exit $status
