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
