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

  - name: each kind of lost or ignored input has its alert
    interval: 1m
    input_series:
      - {series: 'reanchor_notices_total{kind="deleted_unread"}', values: 70x90}
      - {series: 'reanchor_notices_total{kind="unmatched_closing"}', values: 0+1x20 20x70}
      - {series: 'reanchor_notices_total{kind="expired_session"}', values: 0+1x20 20x70}
      - {series: 'reanchor_notices_total{kind="fast_clock"}', values: 0+1x20 20x70}
      - {series: 'reanchor_notices_total{kind="misplaced_event"}', values: 0+1x20 20x70}
      - {series: 'reanchor_unlocated_sessions{partition="0"}', values: 2x20 0x70}
      - {series: 'reanchor_events_total{region="north"}', values: 0+10x90}
      - {series: 'reanchor_ignored_events_total{region="north"}', values: 0+6x20 120x70}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="ReanchorInputDeleted"}', value: 1}
          - {labels: '{alertname="ReanchorInputFaults"}', value: 4}
          - {labels: '{alertname="ReanchorSessionsUnlocated"}', value: 1}
          - {labels: '{alertname="ReanchorIgnoredEvents"}', value: 1}
      - expr: count(ALERTS)
        eval_time: 80m
        exp_samples: []

  - name: a lost broker, unlike stream-apps and plans that do harm
    interval: 1m
    input_series:
      - {series: 'reanchor_kafka_up{instance="a"}', values: 0x10 1x50}
      - {series: 'reanchor_notices_total{kind="settings_changed"}', values: 1x60}
      - {series: 'reanchor_settings_info{instance="a",hash="1"}', values: 1x60}
      - {series: 'reanchor_settings_info{instance="b",hash="2"}', values: 1x10}
      - {series: 'reanchor_settings_info{instance="c",hash="1"}', values: 1x60}
      - {series: 'reanchor_plans_total{region="north",state="withdrawn"}', values: 1+1x10 11x50}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="ReanchorKafkaDown"}', value: 1}
          - {labels: '{alertname="ReanchorSettingsDiffer"}', value: 1}
          - {labels: '{alertname="ReanchorSettingsChanged"}', value: 1}
          - {labels: '{alertname="ReanchorPlansWithdrawn"}', value: 1}
      - expr: count(ALERTS)
        eval_time: 55m
        exp_samples: []

  - name: a connector's troubles each raise their alert
    interval: 1m
    input_series:
      - {series: 'reanchor_connect_source_up{source="prometheus"}', values: 1 0x20}
      - {series: 'reanchor_connect_source_up{source="open5gs"}', values: 1x20}
      - {series: 'reanchor_connect_stale_probes{source="prometheus"}', values: 2x20}
      - {series: 'reanchor_connect_unmatched{source="open5gs"}', values: 1x20}
      - {series: 'reanchor_connect_unmatched{source="prometheus"}', values: 0x20}
      - {series: 'reanchor_corrections_total{region="north"}', values: 0x9 3x10}
      - {series: 'reanchor_corrections_total{region="south"}', values: 3x20}
    promql_expr_test:
      - expr: count(ALERTS{alertstate="firing"})
        eval_time: 15m
        exp_samples: [{labels: '{}', value: 4}]
