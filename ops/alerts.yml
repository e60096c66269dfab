# Prometheus alert rules for any of the three services, scraped under the job name `gridpipe`.
# README.md says what to do about each. Test them with `promtool test rules alerts.test.yml`.
groups:
  - name: gridpipe
    rules:
      - alert: GridpipeDown
        expr: up{job="gridpipe"} == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.instance }} does not answer." }

      - alert: GridpipePeerDown
        expr: gridpipe_peer_up == 0
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "The orchestrator cannot reach the {{ $labels.peer }}." }

      - alert: GridpipeRunWaiting
        expr: gridpipe_waiting_seconds{reason!~"not-ready|approval|redo"} > 15 * 60
        labels: { severity: critical }
        annotations: { summary: "A run is waiting for the {{ $labels.party }}: {{ $labels.reason }}." }

      - alert: GridpipeStaffAwaited
        expr: gridpipe_waiting_seconds{reason="approval"} > 3600 or gridpipe_waiting_seconds{reason="not-ready"} > 26 * 3600
        labels: { severity: warning }
        annotations:
          { summary: "A run is waiting for the staff of the {{ $labels.party }}: {{ $labels.reason }}." }

      - alert: GridpipeRunFailed
        expr: gridpipe_runs{state="failed"} > min_over_time(gridpipe_runs{state="failed"}[1h])
        labels: { severity: critical }
        annotations: { summary: "A run failed in the last hour." }

      - alert: GridpipeDayNotOk
        expr: increase(gridpipe_days_total{status!="ok"}[1h]) > 0
        labels: { severity: critical }
        annotations: { summary: "A day was {{ $labels.status }} in the last hour." }

      - alert: GridpipeLoadShed
        expr: increase(gridpipe_load_shed_mwh_total[1h]) > 0.001
        labels: { severity: warning }
        annotations: { summary: "A day that was scheduled in the last hour sheds load." }

      - alert: GridpipeDiskLow
        expr: gridpipe_disk_free_bytes < 2 ^ 30
        for: 5m
        labels: { severity: warning }
        annotations: { summary: "{{ $labels.instance }} has less than 1 GiB of disk left." }

      - alert: GridpipeDiskFull
        expr: gridpipe_disk_full == 1
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.instance }} cannot write to its store." }

      - alert: GridpipeCertificateExpiring
        expr: gridpipe_certificate_expiry_timestamp_seconds - time() > 0 < 30 * 86400
        labels: { severity: warning }
        annotations: { summary: "The certificate of {{ $labels.instance }} expires within 30 days." }

      - alert: GridpipeCertificateExpired
        expr: gridpipe_certificate_expiry_timestamp_seconds <= time()
        labels: { severity: critical }
        annotations: { summary: "The certificate of {{ $labels.instance }} has expired." }
