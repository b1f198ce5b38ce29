# A whole deployment on one machine, reachable from that machine alone. See docs/operating.md.
#   docker compose up --build --scale stream-app=2 --scale solver-worker=2
x-reanchor: &reanchor
  build: .
  environment: &settings
    REANCHOR_BOOTSTRAP_SERVERS: kafka:19092
    REANCHOR_SCHEMA_REGISTRY: http://schema-registry:8081
  depends_on:
    kafka: {condition: service_healthy}
    schema-registry: {condition: service_healthy}
  healthcheck:
    test: [CMD, curl, -fsS, "http://localhost:9400/readyz"]
    interval: 5s
    timeout: 3s
    retries: 6
    start_period: 60s
  mem_limit: 1g
  restart: unless-stopped
  stop_grace_period: 30s

services:
  kafka:
    image: apache/kafka:4.1.0
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "kafka:19092"]
      interval: 10s
      timeout: 15s
      retries: 12
    restart: unless-stopped

  schema-registry:
    image: confluentinc/cp-schema-registry:8.0.0
    ports: ["127.0.0.1:8081:8081"]
    environment:
      SCHEMA_REGISTRY_HOST_NAME: schema-registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:19092
    depends_on:
      kafka: {condition: service_healthy}
    healthcheck:
      # Needs no tool but the shell that starts the image.
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/localhost/8081"]
      interval: 5s
      timeout: 3s
      retries: 24
    restart: unless-stopped

  # With no host port named, each copy of a scaled service gets a free one: docker compose port stream-app 9400
  stream-app:
    <<: *reanchor
    command: [stream-app]
    ports: ["127.0.0.1::9400"]

  solver-worker:
    <<: *reanchor
    command: [solver-worker]
    ports: ["127.0.0.1::9400"]

  load-generator:
    <<: *reanchor
    command: [load-generator, --scenario, commute, --duration, 2h, --now]
    restart: "no"

  console:
    <<: *reanchor
    command: [console, --host, 0.0.0.0, --port, "8080", --allowed-host, console]
    ports: ["127.0.0.1:8080:8080"]
    environment:
      <<: *settings
      REANCHOR_OPERATE_TOKEN: ${REANCHOR_OPERATE_TOKEN:-only-for-a-local-trial}
      REANCHOR_INGEST_TOKEN: ${REANCHOR_INGEST_TOKEN:-ingest-for-a-local-trial}

volumes:
  kafka: {}
