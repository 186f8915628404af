# docker compose up -d --scale silo=3
# mkdir -p results && docker compose run --rm --user "$(id -u)" client
# The silos have no TLS, so none of their ports is published: only this file's own network reaches them.
x-mgmarket: &mgmarket
  build: .
  image: mgmarket
  environment:
    OTEL_EXPORTER_OTLP_ENDPOINT: http://collector:4317
    OTEL_METRIC_EXPORT_INTERVAL: "5000"

services:
  redis:
    image: redis:7.4
    command: [redis-server, --appendonly, "yes"]
  silo:
    <<: *mgmarket
    command: [silo, --config, /app/cluster.json]
    depends_on: [redis, collector]
    restart: on-failure
    stop_grace_period: 60s
  client:
    <<: *mgmarket
    command: [run, /scenarios/four-bidders, --out, /results/four-bidders, --force, --cluster, /app/cluster.json]
    depends_on: [silo]
    profiles: [client]
    volumes: ["./scenarios:/scenarios:ro", "./results:/results"]
  collector:
    image: otel/opentelemetry-collector-contrib:0.111.0
    volumes: ["./silo-config/collector.yaml:/etc/otelcol-contrib/config.yaml:ro"]
  prometheus:
    image: prom/prometheus:v2.54.1
    volumes: ["./silo-config/prometheus.yaml:/etc/prometheus/prometheus.yml:ro"]
    ports: ["127.0.0.1:9090:9090"]
  grafana:
    image: grafana/grafana:11.2.2
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/provisioning/dashboards/mgmarket.json
    volumes: ["./silo-config/grafana:/etc/grafana/provisioning:ro"]
    ports: ["127.0.0.1:3000:3000"]
