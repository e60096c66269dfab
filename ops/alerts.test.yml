# Each rule of alerts.yml is silent just before its fault, and fires after it. Time starts at 0, a sample a minute.
rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - interval: 1m
    input_series:
      - { series: 'up{job="gridpipe", instance="gno"}', values: 1x10 0x20 }
    alert_rule_test:
      - { alertname: GridpipeDown, eval_time: 12m, exp_alerts: [] }
      - alertname: GridpipeDown
        eval_time: 14m
        exp_alerts:
          - exp_labels: { severity: critical, job: gridpipe, instance: gno }
            exp_annotations: { summary: "gno does not answer." }

  - interval: 1m
    input_series:
      - { series: 'gridpipe_peer_up{peer="eno"}', values: 1x10 0x20 }
    alert_rule_test:
      - { alertname: GridpipePeerDown, eval_time: 15m, exp_alerts: [] }
      - alertname: GridpipePeerDown
        eval_time: 17m
        exp_alerts:
          - exp_labels: { severity: warning, peer: eno }
            exp_annotations: { summary: "The orchestrator cannot reach the eno." }

  - interval: 1m
    input_series:
      - { series: 'gridpipe_waiting_seconds{party="gno", reason="disk-full"}', values: 0+60x20 }
    alert_rule_test:
      - { alertname: GridpipeRunWaiting, eval_time: 15m, exp_alerts: [] }
      - alertname: GridpipeRunWaiting
        eval_time: 16m
        exp_alerts:
          - exp_labels: { severity: critical, party: gno, reason: disk-full }
            exp_annotations: { summary: "A run is waiting for the gno: disk-full." }

  - interval: 1m
    input_series:
      - { series: 'gridpipe_waiting_seconds{party="gno", reason="approval"}', values: 0+60x70 }
      - { series: 'gridpipe_waiting_seconds{party="eno", reason="not-ready"}', values: 0+60x70 }
    alert_rule_test:
      - { alertname: GridpipeRunWaiting, eval_time: 61m, exp_alerts: [] }
      - { alertname: GridpipeStaffAwaited, eval_time: 60m, exp_alerts: [] }
      - alertname: GridpipeStaffAwaited
        eval_time: 61m
        exp_alerts:
          - exp_labels: { severity: warning, party: gno, reason: approval }
            exp_annotations: { summary: "A run is waiting for the staff of the gno: approval." }

  - interval: 1m
    input_series:
      - { series: 'gridpipe_runs{state="failed"}', values: 3x10 4x20 }
    alert_rule_test:
      - { alertname: GridpipeRunFailed, eval_time: 10m, exp_alerts: [] }
      - alertname: GridpipeRunFailed
        eval_time: 12m
        exp_alerts:
          - exp_labels: { severity: critical, state: failed }
            exp_annotations: { summary: "A run failed in the last hour." }

  - interval: 1m
    input_series:
      - { series: 'gridpipe_days_total{status="gas-infeasible"}', values: 0x10 1x20 }
      - { series: 'gridpipe_days_total{status="ok"}', values: 0+1x30 }
    alert_rule_test:
      - { alertname: GridpipeDayNotOk, eval_time: 10m, exp_alerts: [] }
      - alertname: GridpipeDayNotOk
        eval_time: 12m
        exp_alerts:
          - exp_labels: { severity: critical, status: gas-infeasible }
            exp_annotations: { summary: "A day was gas-infeasible in the last hour." }

  - interval: 1m
    input_series:
      - { series: "gridpipe_load_shed_mwh_total", values: 5x10 25x20 }
    alert_rule_test:
      - { alertname: GridpipeLoadShed, eval_time: 10m, exp_alerts: [] }
      - alertname: GridpipeLoadShed
        eval_time: 12m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "A day that was scheduled in the last hour sheds load." }

  - interval: 1m
    input_series:
      - { series: 'gridpipe_disk_free_bytes{instance="eno"}', values: 2000000000x10 1000000000x20 }
    alert_rule_test:
      - { alertname: GridpipeDiskLow, eval_time: 15m, exp_alerts: [] }
      - alertname: GridpipeDiskLow
        eval_time: 17m
        exp_alerts:
          - exp_labels: { severity: warning, instance: eno }
            exp_annotations: { summary: "eno has less than 1 GiB of disk left." }

  - interval: 1m
    input_series:
      - { series: 'gridpipe_disk_full{instance="eno"}', values: 0x10 1x20 }
    alert_rule_test:
      - { alertname: GridpipeDiskFull, eval_time: 10m, exp_alerts: [] }
      - alertname: GridpipeDiskFull
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: critical, instance: eno }
            exp_annotations: { summary: "eno cannot write to its store." }

  - interval: 1m
    input_series:
      - { series: 'gridpipe_certificate_expiry_timestamp_seconds{instance="gno"}', values: 2592600x20 }
    alert_rule_test:
      - { alertname: GridpipeCertificateExpiring, eval_time: 9m, exp_alerts: [] }
      - alertname: GridpipeCertificateExpiring
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: warning, instance: gno }
            exp_annotations: { summary: "The certificate of gno expires within 30 days." }

  - interval: 1m
    input_series:
      - { series: 'gridpipe_certificate_expiry_timestamp_seconds{instance="gno"}', values: 600x20 }
    alert_rule_test:
      - { alertname: GridpipeCertificateExpired, eval_time: 9m, exp_alerts: [] }
      - alertname: GridpipeCertificateExpired
        eval_time: 11m
        exp_alerts:
          - exp_labels: { severity: critical, instance: gno }
            exp_annotations: { summary: "The certificate of gno has expired." }
