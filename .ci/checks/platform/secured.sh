#!/bin/bash
# Runs the services as processes on a broker that demands TLS and SASL, with a client that is not ours.
set -euo pipefail
here=$(dirname "$0")
reanchor=${LAUNCHER:-./reanchor}
work=$(mktemp -d)
started=()
finish() {
  local status=$?
  kill "${started[@]}" 2>/dev/null || true
  wait
  [ "$status" = 0 ] || tail -n 15 "$work"/*.log
  rm -rf "$work"
}
trap finish EXIT
fail() { echo "$1" >&2; exit 1; }

start() { # NAME ARGUMENT...
  : >"$work/$1.log"
  "$reanchor" "$@" >"$work/$1.log" 2>&1 &
  started+=($!)
}
logged() { # NAME PATTERN: waits for it, and prints what matched
  for _ in $(seq 600); do
    grep -m 1 -oP "$2" "$work/$1.log" && return
    sleep 0.1
  done
  fail "$1 never logged $2"
}

export JAVA_OPTS=-XX:TieredStopAtLevel=1
password=pw-$RANDOM$RANDOM
plain='org.apache.kafka.common.security.plain.PlainLoginModule required username="ci"'
keytool -genkeypair -keyalg EC -dname CN=broker -ext san=ip:127.0.0.1 -validity 2 \
  -keystore "$work/broker.p12" -storepass "$password" 2>/dev/null
keytool -exportcert -rfc -keystore "$work/broker.p12" -storepass "$password" >"$work/broker.pem"
start broker --data "$work/data" --kafka-port 0 --registry-port 0 \
  --broker-setting listener.security.protocol.map=CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT \
  --broker-setting "ssl.keystore.location=$work/broker.p12" --broker-setting "ssl.keystore.password=$password" \
  --broker-setting "ssl.truststore.location=$work/broker.pem" --broker-setting ssl.truststore.type=PEM \
  --broker-setting sasl.enabled.mechanisms=PLAIN --broker-setting sasl.mechanism.inter.broker.protocol=PLAIN \
  --broker-setting "listener.name.client.plain.sasl.jaas.config=$plain password=\"$password\" user_ci=\"$password\";"
broker=$(logged broker '^Kafka: +\K.*')
registry=$(logged broker '^Schema registry: \K.*')

export REANCHOR_CONFIG=$work/settings.yml REANCHOR_KAFKA_SASL_JAAS_CONFIG="$plain password=\"$password\";"
cat >"$REANCHOR_CONFIG" <<SETTINGS
bootstrap-servers: $broker
schema-registry: $registry
kafka:
  security.protocol: SASL_SSL
  sasl.mechanism: PLAIN
  ssl.truststore: {type: PEM, location: "$work/broker.pem"}
registry: {basic.auth.user.info: "ci:$password"}
partitions: 3
log-level: debug
stream-app: {window: 2s, grace: 1s, idle-timeout: 2s, scheduler: periodic, period: 4s}
SETTINGS
start stream-app
start solver-worker
health=()
for service in stream-app solver-worker; do
  logged $service 'is ready' >/dev/null
  health+=("$(logged $service '/metrics at \K.*')")
done
"$reanchor" network apply "$here/network.json" | grep 'version 1 is in force'
/usr/bin/python3 "$here/foreign_client.py" "$broker" "$registry" ci "$password" "$work/broker.pem"

for url in "${health[@]}"; do
  curl -fsS "$url/healthz" "$url/readyz" >/dev/null
  curl -fsS "$url/metrics" >>"$work/metrics"
done
# The connector's own are looked for in connect.sh.
for metric in $(grep -ohP '\breanchor_(?!connect_)[a-z_]+' deploy/alerts.yml docs/operating.md | sort -u); do
  grep -q "^$metric" "$work/metrics" || fail "The alerts or the docs name $metric, which no service reports."
done

status=0
"$reanchor" dead-letters list --kafka "sasl.jaas.config=$plain password=\"$password-wrong\";" 2>"$work/refused.log" || status=$?
[ $status = 2 ] && grep -q 'refused the login' "$work/refused.log" || fail "A wrong password was not reported as such."

kill "${started[@]:1}"
logged stream-app 'The stream-app has stopped'
logged solver-worker 'The solver-worker has stopped'
if grep -l "$password" "$work"/*.log; then fail "A log holds the password."; fi
