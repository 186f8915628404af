# Takes OTLP from silos and clients. Metrics wait for Prometheus; traces and logs go to the collector's own log.
receivers:
  otlp:
    protocols:
      grpc: {endpoint: "0.0.0.0:4317"}
exporters:
  # Silos export every 5 s. What they no longer report, such as a stage that is over, should soon go.
  prometheus: {endpoint: "0.0.0.0:8889", metric_expiration: 20s}
  debug: {}
service:
  pipelines:
    metrics: {receivers: [otlp], exporters: [prometheus]}
    traces: {receivers: [otlp], exporters: [debug]}
    logs: {receivers: [otlp], exporters: [debug]}
