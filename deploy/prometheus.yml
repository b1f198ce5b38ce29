# Scrapes Reanchor's services, and the probes that 'reanchor connect' reads.
#   prometheus --config.file=deploy/prometheus.yml --web.listen-address=127.0.0.1:9090
global: {scrape_interval: 15s, evaluation_interval: 15s}
rule_files: [alerts.yml]

scrape_configs:
  # Start the services with these values of --health-port.
  - job_name: reanchor
    static_configs:
      - {targets: ["127.0.0.1:9400"], labels: {service: stream-app}}
      - {targets: ["127.0.0.1:9401"], labels: {service: solver-worker}}
      - {targets: ["127.0.0.1:9402"], labels: {service: console}}
      - {targets: ["127.0.0.1:9403"], labels: {service: connect}}

  # Has a blackbox_exporter ping each target of probes.yml. A changed delay needs ten probes to be believed.
  - job_name: probes
    scrape_interval: 2s
    scrape_timeout: 2s
    metrics_path: /probe
    params: {module: [icmp]}
    file_sd_configs: [{files: [probes.yml]}]
    relabel_configs:
      - {source_labels: [__address__], target_label: __param_target}
      - {source_labels: [__address__], target_label: instance}
      - {source_labels: [prober], target_label: __address__}
