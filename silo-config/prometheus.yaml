global: {scrape_interval: 5s}
scrape_configs:
  - job_name: mgmarket
    static_configs: [{targets: ["collector:8889"]}]
