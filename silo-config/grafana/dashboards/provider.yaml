apiVersion: 1
providers:
  - {name: mgmarket, type: file, options: {path: /etc/grafana/provisioning/dashboards}}
