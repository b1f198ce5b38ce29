#!/usr/bin/env bash
# Every public class of the last release must still compile and link, except the solvers' internals.
set -euo pipefail
release=$(bash .ci/release.sh)
./reanchor --version
./mvnw -B -q -f .ci/checks/api/pom.xml org.apache.maven.plugins:maven-dependency-plugin:3.11.0:build-classpath \
  -Dmdep.outputFile="$PWD/target/japicmp"

ours() { # ROOT: Reanchor's own jars, joined as japicmp wants them
  { tr : '\n' <"$1/cli/target/classpath" | grep /target/reanchor- && ls -t "$1"/cli/target/reanchor-cli-*.jar | head -n 1; } | paste -sd ';'
}
internal=$(find "$release/solver-worker/src/main/java/io/reanchor/solver" -mindepth 1 -type d -printf 'io.reanchor.solver.%f;')

java -cp "$(cat target/japicmp)" japicmp.JApiCmp --only-incompatible --exclude "$internal" \
  --error-on-binary-incompatibility --error-on-source-incompatibility \
  --old "$(ours "$release")" --old-classpath "$(cat "$release/cli/target/classpath")" \
  --new "$(ours "$PWD")" --new-classpath "$(cat cli/target/classpath)" >target/api.txt ||
  { cat target/api.txt && exit 1; }
echo "The public classes of the last release are all there."
