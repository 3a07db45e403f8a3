# Prometheus rules for one Hookhold installation. Wake someone for "critical"; "warning" can wait for the morning.
# A merchant's outage is never critical: Hookhold retries or holds, and the merchant can subscribe to hear of it.
groups:
  - name: hookhold
    rules:
      - alert: HookholdDown
        expr: absent(hookhold_build_info)
        for: 3m
        labels: { severity: critical }
        annotations:
          summary: No Hookhold process answers Prometheus.
          runbook_url: https://github.com/hookhold/hookhold/blob/main/docs/operations.md#hookholddown

      # One reading that times out stands for 100 seconds, so this waits for a second one.
      - alert: HookholdDatabaseUnreachable
        expr: min(hookhold_database_up) == 0
        for: 3m
        labels: { severity: critical }
        annotations:
          summary: A Hookhold process gets no answer from its database.
          runbook_url: https://github.com/hookhold/hookhold/blob/main/docs/operations.md#hookholddatabaseunreachable

      - alert: HookholdQueueStalled
        expr: max(hookhold_queue_delay_seconds) > 60
        for: 3m
        labels: { severity: critical }
        annotations:
          summary: Work has been due for {{ $value | humanizeDuration }} with no worker on it.
          runbook_url: https://github.com/hookhold/hookhold/blob/main/docs/operations.md#hookholdqueuestalled

      # The second condition keeps a quiet night's few retries from counting as most attempts.
      - alert: HookholdAttemptsFailing
        expr: |
          sum(rate(hookhold_attempts_total{outcome="failure"}[10m])) / sum(rate(hookhold_attempts_total[10m])) > 0.5
          and sum(increase(hookhold_attempts_total{outcome="failure"}[10m])) > 100
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value | humanizePercentage }} of attempts are failing."
          runbook_url: https://github.com/hookhold/hookhold/blob/main/docs/operations.md#hookholdattemptsfailing

      - alert: HookholdBacklogGrowing
        expr: |
          max(hookhold_backlog_notifications{state="waiting"}) > 10000
          and max(hookhold_backlog_notifications{state="waiting"}) > max(hookhold_backlog_notifications{state="waiting"} offset 15m)
        for: 30m
        labels: { severity: warning }
        annotations:
          summary: "{{ $value | humanize }} notifications wait for active subscriptions, and the number is rising."
          runbook_url: https://github.com/hookhold/hookhold/blob/main/docs/operations.md#hookholdbackloggrowing

      # Five days short of the default HOOKHOLD_HOLD_LIMIT. Change the two together.
      - alert: HookholdHoldLimitNear
        expr: max(hookhold_backlog_oldest_age_seconds{state="held"}) > 25 * 86400
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: A notification has been held for {{ $value | humanizeDuration }}, and will soon be FAILED.
          runbook_url: https://github.com/hookhold/hookhold/blob/main/docs/operations.md#hookholdholdlimitnear
