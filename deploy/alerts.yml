# Example Prometheus rules. They assume windows of 60 s, and scrape jobs whose names start with "reanchor".
groups:
  - name: reanchor
    rules:
      - alert: ReanchorServiceDown
        expr: up{job=~"reanchor.*"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer."

      - alert: ReanchorViolationsOverTheta
        expr: max by (region) (reanchor_violations) > max by (region) (reanchor_theta)
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.region }} has had more violations than it tolerates for five windows."
          action: "The newest window's reason says why it does not act."

      - alert: ReanchorWindowsStalled
        expr: max by (region) (reanchor_watermark_lag_seconds) > 120
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The clock of {{ $labels.region }} is over two minutes behind."
          action: "Check the brokers, the registry, the producers' clocks and the stream-app's consumer lag."

      - alert: ReanchorRequestsUnanswered
        expr: >
          max by (region) (max_over_time(reanchor_request_age_seconds[5m])) > 45
        labels: {severity: critical}
        annotations:
          summary: "A request of {{ $labels.region }} came close to its deadline, or missed it."
          action: "Start or add solver workers."

      - alert: ReanchorSolverFails
        expr: sum(increase(reanchor_worker_requests_total{outcome="failed"}[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "A worker answered a request with no plan."
          action: "The plan's update and the worker's log give the reason."

      - alert: ReanchorSessionsUnserved
        expr: max by (region) (reanchor_unserved) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.region }} has sessions that no plan can place."

      - alert: ReanchorDeadLetters
        expr: sum(increase(reanchor_dead_letters_total[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "Records are being refused."
          action: "Run 'reanchor dead-letters list --since 10m'."

      - alert: ReanchorLateEvents
        expr: sum by (region) (rate(reanchor_late_events_total[10m])) > 0.01 * sum by (region) (rate(reanchor_events_total[10m]))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over 1 % of the events of {{ $labels.region }} come after their window has closed."
          action: "Find the slow producer, or raise --grace."

      - alert: ReanchorIgnoredEvents
        expr: sum by (region) (rate(reanchor_ignored_events_total[10m])) > 0.5 * sum by (region) (rate(reanchor_events_total[10m]))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over a third of the events of {{ $labels.region }} are repeats, or were overtaken."
          action: "Look for a producer that resends, or a device whose clock was set back."

      - alert: ReanchorKafkaDown
        expr: min(reanchor_kafka_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "A service reaches no Kafka broker."

      - alert: ReanchorInputDeleted
        # The loss is as a rule found right at a start, before the counter was ever scraped at 0.
        expr: >
          reanchor_notices_total{kind="deleted_unread"} > 0
          unless reanchor_notices_total{kind="deleted_unread"} == reanchor_notices_total{kind="deleted_unread"} offset 1h
        labels: {severity: critical}
        annotations:
          summary: "Records were deleted before the stream-app read them."
          action: "The console and the log name the offsets. Have the core report its sessions again, and raise the retention."

      - alert: ReanchorInputFaults
        expr: sum by (kind) (increase(reanchor_notices_total{kind=~"unmatched_closing|expired_session|fast_clock|misplaced_event"}[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "The input has faults of the kind {{ $labels.kind }}."
          action: "The console's Activity tab says what they are, and what to do."

      - alert: ReanchorSessionsUnlocated
        expr: sum(reanchor_unlocated_sessions) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Sessions are in no region, because their devices have not said where they are."
          action: "Check that the AMF's location reports arrive."

      - alert: ReanchorSettingsDiffer
        expr: count(count by (hash) (reanchor_settings_info)) > 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The stream-apps have different options, so a region changes its behaviour when another takes it over."

      - alert: ReanchorSettingsChanged
        expr: >
          reanchor_notices_total{kind="settings_changed"} > 0
          unless reanchor_notices_total{kind="settings_changed"} == reanchor_notices_total{kind="settings_changed"} offset 15m
        labels: {severity: warning}
        annotations:
          summary: "A stream-app with other options has taken regions over."
          action: "Its log and the console name each change. After a change that you meant, ignore this."

      - alert: ReanchorPlansWithdrawn
        expr: sum by (region) (increase(reanchor_plans_total{state="withdrawn"}[30m])) > 2
        labels: {severity: warning}
        annotations:
          summary: "Plans of {{ $labels.region }} keep being withdrawn, since they would do harm."
          action: "Each plan's update says why. Shorten the time from a request to its approval, or take a better solver."

      - alert: ReanchorSourceFailing
        # A Prometheus that is down raises no alert about itself. The console and the log say so, as does a second Prometheus.
        expr: min by (source) (reanchor_connect_source_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The connector cannot read {{ $labels.source }}, so the regions work with its last values."
          action: "The console and the connector's log say why."

      - alert: ReanchorProbesStale
        expr: sum(reanchor_connect_stale_probes) > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "Links or sites are no longer probed, and keep their last values."
          action: "The console's Observed tab gives each one's age."

      - alert: ReanchorNamesUnmatched
        expr: sum by (source) (reanchor_connect_unmatched) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.source }} names cells, links or sites that are in no network."
          action: "Run 'reanchor connect FILE --check'."

      - alert: ReanchorStepsNotCarriedOut
        expr: sum by (region) (increase(reanchor_corrections_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "What runs in {{ $labels.region }} was not what it had planned."
          action: "The console's Observed tab shows both. Check the orchestrator, or raise --settling-time."
