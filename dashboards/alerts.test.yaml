# promtool test rules dashboards/alerts.test.yaml
# Each alert has series on which it must fire, and similar ones on which it must not.
rule_files: [alerts.yaml]

tests:
  - name: one diverged window is enough, and is forgotten after five minutes
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_status{feed="wild"}
        values: 0 0 5 0x10
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_status{feed="capped"}
        values: 4x12
    alert_rule_test:
      - {eval_time: 1m, alertname: SaddlestreamFeedDiverging, exp_alerts: []}
      - eval_time: 5m
        alertname: SaddlestreamFeedDiverging
        exp_alerts:
          - exp_labels: {severity: critical, feed: wild}
            exp_annotations:
              summary: The iteration of feed wild has diverged.
              runbook: docs/operations.md#saddlestreamfeeddiverging
      - {eval_time: 9m, alertname: SaddlestreamFeedDiverging, exp_alerts: []}

  - name: a silent feed is stale, and the leftover series of a task that has moved is not
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_age_seconds{feed="silent"}
        values: 0+60x20
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_age_seconds{feed="moved",task_attempt_num="0"}
        values: 0+60x20
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_age_seconds{feed="moved",task_attempt_num="1"}
        values: 3x20
    alert_rule_test:
      - {eval_time: 14m, alertname: SaddlestreamFeedStale, exp_alerts: []}
      - eval_time: 18m
        alertname: SaddlestreamFeedStale
        exp_alerts:
          - exp_labels: {severity: warning, feed: silent}
            exp_annotations:
              summary: Feed silent has had no estimate for 15 minutes.
              runbook: docs/operations.md#saddlestreamfeedstale

  - name: a mismatch in most windows counts, and one now and then does not
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_status{feed="mostly"}
        values: 3 3 3 0 3 3 3 0 3 3 3 0 3 3 3 0
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_status{feed="seldom"}
        values: 0 0 0 3 0 0 0 3 0 0 0 3 0 0 0 3
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_status{feed="capped"}
        values: 4x15
    alert_rule_test:
      - {eval_time: 3m, alertname: SaddlestreamNoiseMismatch, exp_alerts: []}
      - eval_time: 12m
        alertname: SaddlestreamNoiseMismatch
        exp_alerts:
          - exp_labels: {severity: warning, feed: mostly}
            exp_annotations:
              summary: The data of feed mostly contradict its noise level.
              runbook: docs/operations.md#saddlestreamnoisemismatch

  - name: lasting misses and a tripled error count, and a dip or a feed without scores does not
    interval: 2m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_coverage{feed="missing"}
        values: 0.9x49 0.7x19
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_coverage{feed="dipping"}
        values: 0.9x49 0.85x19
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_coverage{feed="new"}
        values: _x49 NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_prediction_error{feed="fouled"}
        values: NaN 1x48 4x19
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_prediction_error{feed="dipping"}
        values: 1x49 2x19
    alert_rule_test:
      - {eval_time: 94m, alertname: SaddlestreamCoverageLow, exp_alerts: []}
      - eval_time: 124m
        alertname: SaddlestreamCoverageLow
        exp_alerts:
          - exp_labels: {severity: warning, feed: missing}
            exp_annotations:
              summary: The intervals of feed missing miss too often.
              runbook: docs/operations.md#saddlestreamcoveragelow
      - {eval_time: 94m, alertname: SaddlestreamPredictionErrorHigh, exp_alerts: []}
      - eval_time: 124m
        alertname: SaddlestreamPredictionErrorHigh
        exp_alerts:
          - exp_labels: {severity: warning, feed: fouled}
            exp_annotations:
              summary: The predictions of feed fouled are three times as far off as usual.
              runbook: docs/operations.md#saddlestreampredictionerrorhigh

  - name: too few rows, a stuck sensor and many outliers count, and an idle plant does not
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_status{feed="wide"}
        values: 6x20
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_status{feed="frozen"}
        values: 7x20
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_status{feed="beamline"}
        values: 10x20
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_status{feed="resting"}
        values: 8x20
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_outliers{feed="spiky"}
        values: 40x20
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_rows{feed="spiky"}
        values: 200x20
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_outliers{feed="wide"}
        values: 4x20
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_rows{feed="wide"}
        values: 200x20
    alert_rule_test:
      - {eval_time: 16m, alertname: SaddlestreamFeedDiverging, exp_alerts: []}
      - {eval_time: 3m, alertname: SaddlestreamTooFewRows, exp_alerts: []}
      - eval_time: 16m
        alertname: SaddlestreamTooFewRows
        exp_alerts:
          - exp_labels: {severity: warning, feed: wide}
            exp_annotations:
              summary: Feed wide has too few rows for its unknowns.
              runbook: docs/operations.md#saddlestreamtoofewrows
      - {eval_time: 3m, alertname: SaddlestreamSensorStuck, exp_alerts: []}
      - eval_time: 16m
        alertname: SaddlestreamSensorStuck
        exp_alerts:
          - exp_labels: {severity: warning, feed: frozen}
            exp_annotations:
              summary: A sensor of feed frozen repeats itself.
              runbook: docs/operations.md#saddlestreamsensorstuck
      - {eval_time: 3m, alertname: SaddlestreamScanFlawed, exp_alerts: []}
      - eval_time: 16m
        alertname: SaddlestreamScanFlawed
        exp_alerts:
          - exp_labels: {severity: warning, feed: beamline}
            exp_annotations:
              summary: The views of feed beamline lack a wedge of angles, or contradict its geometry.
              runbook: docs/operations.md#saddlestreamscanflawed
      - {eval_time: 3m, alertname: SaddlestreamManyOutliers, exp_alerts: []}
      - eval_time: 16m
        alertname: SaddlestreamManyOutliers
        exp_alerts:
          - exp_labels: {severity: warning, feed: spiky}
            exp_annotations:
              summary: Over a tenth of the readings of feed spiky are set aside.
              runbook: docs/operations.md#saddlestreammanyoutliers

  - name: a feed that stays at the cap counts, and one slow start does not
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_status{feed="capped"}
        values: 4x15
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_status{feed="starting"}
        values: 4 0x14
    alert_rule_test:
      - {eval_time: 3m, alertname: SaddlestreamIterationCap, exp_alerts: []}
      - eval_time: 12m
        alertname: SaddlestreamIterationCap
        exp_alerts:
          - exp_labels: {severity: warning, feed: capped}
            exp_annotations:
              summary: Feed capped keeps reaching its limit on iterations.
              runbook: docs/operations.md#saddlestreamiterationcap

  - name: one deployment stops reporting, and another only restarts
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_feeds{namespace="gone"}
        values: 5x4 stale
      - series: flink_taskmanager_job_task_operator_saddlestream_feeds{namespace="back"}
        values: 5x4 stale _ 5x10
    alert_rule_test:
      - {eval_time: 7m, alertname: SaddlestreamDown, exp_alerts: []}
      - eval_time: 10m
        alertname: SaddlestreamDown
        exp_alerts:
          - exp_labels: {severity: critical, namespace: gone}
            exp_annotations:
              summary: No task of the job is reporting.
              runbook: docs/operations.md#saddlestreamdown

  - name: a job that never started is down
    interval: 1m
    input_series: []
    alert_rule_test:
      - eval_time: 5m
        alertname: SaddlestreamDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: No task of the job is reporting.
              runbook: docs/operations.md#saddlestreamdown

  - name: checkpoints that fail or hang count, and a single failure or another job does not
    interval: 1m
    input_series:
      - series: flink_jobmanager_job_numberOfFailedCheckpoints{namespace="failing",job_name="saddlestream"}
        values: 0x4 1+1x10
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{namespace="failing",job_name="saddlestream"}
        values: 0+5x15
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{namespace="hanging",job_name="saddlestream"}
        values: 0+6x4 24x10
      - series: flink_jobmanager_job_numberOfFailedCheckpoints{namespace="once",job_name="saddlestream"}
        values: 0x7 1x7
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{namespace="once",job_name="saddlestream"}
        values: 0+6x15
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{namespace="once",job_name="other"}
        values: 7x15
    alert_rule_test:
      - {eval_time: 4m, alertname: SaddlestreamCheckpointsFailing, exp_alerts: []}
      - eval_time: 10m
        alertname: SaddlestreamCheckpointsFailing
        exp_alerts:
          - exp_labels: {severity: critical, namespace: failing}
            exp_annotations:
              summary: Checkpoints fail or do not complete, so estimates are not committed.
              runbook: docs/operations.md#saddlestreamcheckpointsfailing
          - exp_labels: {severity: critical, namespace: hanging}
            exp_annotations:
              summary: Checkpoints fail or do not complete, so estimates are not committed.
              runbook: docs/operations.md#saddlestreamcheckpointsfailing

  - name: a loop of restarts counts, and a single one does not
    interval: 1m
    input_series:
      - series: flink_jobmanager_job_numRestarts{namespace="loop",job_name="saddlestream"}
        values: 0+1x15
      - series: flink_jobmanager_job_numRestarts{namespace="once",job_name="saddlestream"}
        values: 0x5 1x9
    alert_rule_test:
      - {eval_time: 2m, alertname: SaddlestreamRestarting, exp_alerts: []}
      - eval_time: 10m
        alertname: SaddlestreamRestarting
        exp_alerts:
          - exp_labels: {severity: critical, namespace: loop}
            exp_annotations:
              summary: The job keeps restarting.
              runbook: docs/operations.md#saddlestreamrestarting

  - name: lag counts while it is large and does not shrink
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_pendingRecords{namespace="behind",job_name="saddlestream"}
        values: 0+500x20
      - series: flink_taskmanager_job_task_operator_pendingRecords{namespace="catching-up",job_name="saddlestream"}
        values: 90000-2000x20
      - series: flink_taskmanager_job_task_operator_pendingRecords{namespace="small",job_name="saddlestream"}
        values: 0+10x20
    alert_rule_test:
      - {eval_time: 12m, alertname: SaddlestreamLagGrowing, exp_alerts: []}
      - eval_time: 18m
        alertname: SaddlestreamLagGrowing
        exp_alerts:
          - exp_labels: {severity: warning, namespace: behind}
            exp_annotations:
              summary: The job is not catching up with Kafka.
              runbook: docs/operations.md#saddlestreamlaggrowing

  - name: rejects count when they go on, through a restart too
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_rejects{namespace="steady"}
        values: 0+2x6 0+2x10
      - series: flink_taskmanager_job_task_operator_saddlestream_rejects{namespace="burst"}
        values: 0 50x16
    alert_rule_test:
      - {eval_time: 5m, alertname: SaddlestreamRejects, exp_alerts: []}
      - eval_time: 14m
        alertname: SaddlestreamRejects
        exp_alerts:
          - exp_labels: {severity: warning, namespace: steady}
            exp_annotations:
              summary: Records keep being rejected.
              runbook: docs/operations.md#saddlestreamrejects

  - name: lost input counts for an hour, even if it was lost before the first scrape
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_lost_records{namespace="at-start"}
        values: 80x90
      - series: flink_taskmanager_job_task_operator_saddlestream_partition_resets{namespace="later"}
        values: 0x3 1x90
      - series: flink_taskmanager_job_task_operator_saddlestream_lost_records{namespace="none"}
        values: 0x90
    alert_rule_test:
      - eval_time: 10m
        alertname: SaddlestreamInputLost
        exp_alerts:
          - exp_labels: {severity: critical, namespace: at-start}
            exp_annotations:
              summary: Kafka dropped input that the job had not read.
              runbook: docs/operations.md#saddlestreaminputlost
          - exp_labels: {severity: critical, namespace: later}
            exp_annotations:
              summary: Kafka dropped input that the job had not read.
              runbook: docs/operations.md#saddlestreaminputlost
      - {eval_time: 70m, alertname: SaddlestreamInputLost, exp_alerts: []}

  - name: lost output counts for an hour, and a missing topic until it is back
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_lost_transactions{namespace="aborted"}
        values: 1x90
      - series: flink_taskmanager_job_task_operator_saddlestream_deleted_topics{namespace="anew"}
        values: 0x3 1x90
      - series: flink_taskmanager_job_task_operator_saddlestream_missing_topics{namespace="gone"}
        values: 1x75 0x15
      - series: flink_taskmanager_job_task_operator_saddlestream_missing_topics{namespace="none"}
        values: 0x90
    alert_rule_test:
      - eval_time: 10m
        alertname: SaddlestreamOutputLost
        exp_alerts:
          - exp_labels: {severity: critical, namespace: aborted}
            exp_annotations:
              summary: Kafka dropped output of the job, or a topic for it.
              runbook: docs/operations.md#saddlestreamoutputlost
          - exp_labels: {severity: critical, namespace: anew}
            exp_annotations:
              summary: Kafka dropped output of the job, or a topic for it.
              runbook: docs/operations.md#saddlestreamoutputlost
          - exp_labels: {severity: critical, namespace: gone}
            exp_annotations:
              summary: Kafka dropped output of the job, or a topic for it.
              runbook: docs/operations.md#saddlestreamoutputlost
      - eval_time: 70m
        alertname: SaddlestreamOutputLost
        exp_alerts:
          - exp_labels: {severity: critical, namespace: gone}
            exp_annotations:
              summary: Kafka dropped output of the job, or a topic for it.
              runbook: docs/operations.md#saddlestreamoutputlost
      - {eval_time: 80m, alertname: SaddlestreamOutputLost, exp_alerts: []}

  - name: expired rows count when they go on
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_expired_rows{namespace="steady"}
        values: 0+2x16
      - series: flink_taskmanager_job_task_operator_saddlestream_expired_rows{namespace="burst"}
        values: 0 50x16
    alert_rule_test:
      - {eval_time: 5m, alertname: SaddlestreamRowsExpiring, exp_alerts: []}
      - eval_time: 14m
        alertname: SaddlestreamRowsExpiring
        exp_alerts:
          - exp_labels: {severity: warning, namespace: steady}
            exp_annotations:
              summary: Rows keep leaving without being used.
              runbook: docs/operations.md#saddlestreamrowsexpiring

  - name: a backlog counts while it is large and does not shrink
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_backlog_bytes{namespace="flood"}
        values: 0+50000000x20
      - series: flink_taskmanager_job_task_operator_saddlestream_backlog_bytes{namespace="draining"}
        values: 1000000000-40000000x20
      - series: flink_taskmanager_job_task_operator_saddlestream_backlog_bytes{namespace="small"}
        values: 0+1000x20
    alert_rule_test:
      - {eval_time: 4m, alertname: SaddlestreamBacklogGrowing, exp_alerts: []}
      - eval_time: 15m
        alertname: SaddlestreamBacklogGrowing
        exp_alerts:
          - exp_labels: {severity: warning, namespace: flood}
            exp_annotations:
              summary: A feed sends faster than it can be solved.
              runbook: docs/operations.md#saddlestreambackloggrowing

  - name: one failure of the solver counts
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_solver_failures{namespace="a"}
        values: 0x3 1x20
    alert_rule_test:
      - {eval_time: 2m, alertname: SaddlestreamSolverFailures, exp_alerts: []}
      - eval_time: 6m
        alertname: SaddlestreamSolverFailures
        exp_alerts:
          - exp_labels: {severity: warning, namespace: a}
            exp_annotations:
              summary: The solver has thrown, and windows have no estimate.
              runbook: docs/operations.md#saddlestreamsolverfailures
      - {eval_time: 20m, alertname: SaddlestreamSolverFailures, exp_alerts: []}

  - name: one scalar task among fast ones counts
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_simd{namespace="mixed",subtask_index="0"}
        values: 1x15
      - series: flink_taskmanager_job_task_operator_saddlestream_simd{namespace="mixed",subtask_index="1"}
        values: 0x15
      - series: flink_taskmanager_job_task_operator_saddlestream_simd{namespace="fast"}
        values: 1x15
    alert_rule_test:
      - {eval_time: 5m, alertname: SaddlestreamScalarKernel, exp_alerts: []}
      - eval_time: 12m
        alertname: SaddlestreamScalarKernel
        exp_alerts:
          - exp_labels: {severity: info, namespace: mixed}
            exp_annotations:
              summary: A task runs without the Vector API.
              runbook: docs/operations.md#saddlestreamscalarkernel

  - name: a suspect is named once it has lasted
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_saddlestream_feed_sensor_fault{feed="weather", sensor="roof"}
        values: 0x20
    alert_rule_test:
      - {eval_time: 10m, alertname: SaddlestreamSensorSuspect, exp_alerts: []}
      - eval_time: 16m
        alertname: SaddlestreamSensorSuspect
        exp_alerts:
          - exp_labels: {severity: warning, feed: weather, sensor: roof}
            exp_annotations:
              summary: Sensor roof of feed weather seems wrong, or is silent.
              runbook: docs/operations.md#saddlestreamsensorsuspect
