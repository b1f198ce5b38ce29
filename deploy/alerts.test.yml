# promtool test rules deploy/alerts.test.yml
rule_files: [alerts.yml]
tests:
  - name: only the region that is in trouble raises alerts
    interval: 1m
    input_series:
      - {series: 'reanchor_violations{region="north"}', values: 31x20}
      - {series: 'reanchor_theta{region="north"}', values: 30x20}
      - {series: 'reanchor_watermark_lag_seconds{region="north"}', values: 10+60x20}
      - {series: 'reanchor_request_age_seconds{region="north"}', values: 0x18 50 0}
      - {series: 'reanchor_unserved{region="north"}', values: 1x20}
      - {series: 'reanchor_late_events_total{region="north"}', values: 0+2x20}
      - {series: 'reanchor_events_total{region="north"}', values: 0+100x20}
      - {series: 'reanchor_violations{region="south"}', values: 30x20}
      - {series: 'reanchor_theta{region="south"}', values: 30x20}
      - {series: 'reanchor_watermark_lag_seconds{region="south"}', values: 11x20}
      - {series: 'reanchor_request_age_seconds{region="south"}', values: 1x20}
      - {series: 'reanchor_unserved{region="south"}', values: 0x20}
      - {series: 'reanchor_late_events_total{region="south"}', values: 0+1x20}
      - {series: 'reanchor_events_total{region="south"}', values: 0+1000x20}
    promql_expr_test:
      - expr: count by (region) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples: [{labels: '{region="north"}', value: 5}]

  - name: the counters' alerts end once the counters stand still
    interval: 1m
    input_series:
      - {series: 'reanchor_dead_letters_total', values: 0 0 1x30}
      - {series: 'reanchor_worker_requests_total{outcome="failed"}', values: 0 0 1x30}
    promql_expr_test:
      - expr: count(ALERTS{alertstate="firing"})
        eval_time: 5m
        exp_samples: [{labels: '{}', value: 2}]
      - expr: count(ALERTS)
        eval_time: 30m
        exp_samples: []
