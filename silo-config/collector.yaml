# Takes OTLP from silos and clients. Metrics wait for Prometheus; traces and logs go to the collector's own log.
receivers:
  otlp:
    protocols:
      grpc: {endpoint: "0.0.0.0:4317"}
exporters:
  prometheus: {endpoint: "0.0.0.0:8889"}
  debug: {}
service:
  pipelines:
    metrics: {receivers: [otlp], exporters: [prometheus]}
    traces: {receivers: [otlp], exporters: [debug]}
    logs: {receivers: [otlp], exporters: [debug]}
