# Settings for a deployment on a secured cluster: reanchor stream-app --config reanchor.yml
# Keep the secrets in the environment:
#   REANCHOR_KAFKA_SASL_JAAS_CONFIG='org.apache.kafka.common.security.scram.ScramLoginModule required username="..." password="...";'
#   REANCHOR_REGISTRY_BASIC_AUTH_USER_INFO='USER:PASSWORD'
bootstrap-servers: [kafka-1.example.com:9093, kafka-2.example.com:9093]
schema-registry: https://registry.example.com
topic-prefix: metro.
kafka:
  security.protocol: SASL_SSL
  sasl.mechanism: SCRAM-SHA-512

# At the top, so that a replay or an audit takes them too.
scheduler: osr
window: 60s
grace: 10s

stream-app:
  mode: approve
  health-port: 9401
solver-worker:
  time-limit: 5s
  health-port: 9402
