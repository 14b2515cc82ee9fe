# Generated from alerts.yaml by `npm run build`.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: saddlestream
spec:
  groups:
    - name: saddlestream-feeds
      rules:
        - alert: SaddlestreamFeedDiverging
          expr: |
            max_over_time((max by (namespace, feed) (flink_taskmanager_job_task_operator_saddlestream_feed_status) == 5)[5m:10s])
          labels: {severity: critical}
          annotations:
            summary: The iteration of feed {{ $labels.feed }} has diverged.
            runbook: docs/operations.md#saddlestreamfeeddiverging

        - alert: SaddlestreamFeedStale
          expr: |
            min by (namespace, feed) (flink_taskmanager_job_task_operator_saddlestream_feed_age_seconds) > 15 * 60
          for: 1m
          labels: {severity: warning}
          annotations:
            summary: Feed {{ $labels.feed }} has had no estimate for 15 minutes.
            runbook: docs/operations.md#saddlestreamfeedstale

        - alert: SaddlestreamNoiseMismatch
          expr: |
            avg_over_time(
              (max by (namespace, feed) (flink_taskmanager_job_task_operator_saddlestream_feed_status) == bool 3)[10m:30s]
            ) > 0.5
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: The data of feed {{ $labels.feed }} contradict its noise level.
            runbook: docs/operations.md#saddlestreamnoisemismatch

        - alert: SaddlestreamIterationCap
          expr: |
            avg_over_time(
              (max by (namespace, feed) (flink_taskmanager_job_task_operator_saddlestream_feed_status) == bool 4)[10m:30s]
            ) > 0.5
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: Feed {{ $labels.feed }} keeps reaching its limit on iterations.
            runbook: docs/operations.md#saddlestreamiterationcap

        - alert: SaddlestreamTooFewRows
          expr: |
            avg_over_time(
              (max by (namespace, feed) (flink_taskmanager_job_task_operator_saddlestream_feed_status) == bool 6)[10m:30s]
            ) > 0.5
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: Feed {{ $labels.feed }} has too few rows for its unknowns.
            runbook: docs/operations.md#saddlestreamtoofewrows

        - alert: SaddlestreamSensorStuck
          expr: |
            avg_over_time(
              (max by (namespace, feed) (flink_taskmanager_job_task_operator_saddlestream_feed_status) == bool 7)[10m:30s]
            ) > 0.5
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: A sensor of feed {{ $labels.feed }} repeats itself.
            runbook: docs/operations.md#saddlestreamsensorstuck

        - alert: SaddlestreamSensorSuspect
          expr: |
            count by (namespace, feed, sensor) (flink_taskmanager_job_task_operator_saddlestream_feed_sensor_fault)
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: Sensor {{ $labels.sensor }} of feed {{ $labels.feed }} seems wrong, or is silent.
            runbook: docs/operations.md#saddlestreamsensorsuspect

        - alert: SaddlestreamScanFlawed
          # The statuses 9, 10 and 11.
          expr: |
            avg_over_time(
              (abs(max by (namespace, feed) (flink_taskmanager_job_task_operator_saddlestream_feed_status) - 10) <= bool 1)[10m:30s]
            ) > 0.5
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: The views of feed {{ $labels.feed }} lack a wedge of angles, or contradict its geometry.
            runbook: docs/operations.md#saddlestreamscanflawed

        - alert: SaddlestreamManyOutliers
          expr: |
            max by (namespace, feed) (flink_taskmanager_job_task_operator_saddlestream_feed_outliers / flink_taskmanager_job_task_operator_saddlestream_feed_rows) > 0.1
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: Over a tenth of the readings of feed {{ $labels.feed }} are set aside.
            runbook: docs/operations.md#saddlestreammanyoutliers

        - alert: SaddlestreamCoverageLow
          expr: |
            max by (namespace, feed) (flink_taskmanager_job_task_operator_saddlestream_feed_coverage) < 0.8
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: The intervals of feed {{ $labels.feed }} miss too often.
            runbook: docs/operations.md#saddlestreamcoveragelow

        # The intervals widen to keep their coverage, so a failing soft sensor shows in its error.
        - alert: SaddlestreamPredictionErrorHigh
          expr: |
            max by (namespace, feed) (flink_taskmanager_job_task_operator_saddlestream_feed_prediction_error)
              > 3 * quantile_over_time(0.5, (max by (namespace, feed) (flink_taskmanager_job_task_operator_saddlestream_feed_prediction_error) > 0)[7d:10m])
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: The predictions of feed {{ $labels.feed }} are three times as far off as usual.
            runbook: docs/operations.md#saddlestreampredictionerrorhigh

    - name: saddlestream-job
      rules:
        - alert: SaddlestreamDown
          expr: |
            (
              count by (namespace) (last_over_time(flink_taskmanager_job_task_operator_saddlestream_feeds[1d]))
              unless count by (namespace) (flink_taskmanager_job_task_operator_saddlestream_feeds)
            )
            or absent_over_time(flink_taskmanager_job_task_operator_saddlestream_feeds[1d])
          for: 3m
          labels: {severity: critical}
          annotations:
            summary: No task of the job is reporting.
            runbook: docs/operations.md#saddlestreamdown

        - alert: SaddlestreamCheckpointsFailing
          expr: |
            sum by (namespace) (increase(flink_jobmanager_job_numberOfFailedCheckpoints{job_name="saddlestream"}[5m])) > 2
            or sum by (namespace) (increase(flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="saddlestream"}[3m])) == 0
          for: 1m
          labels: {severity: critical}
          annotations:
            summary: Checkpoints fail or do not complete, so estimates are not committed.
            runbook: docs/operations.md#saddlestreamcheckpointsfailing

        - alert: SaddlestreamRestarting
          expr: |
            sum by (namespace) (increase(flink_jobmanager_job_numRestarts{job_name="saddlestream"}[15m])) > 3
          labels: {severity: critical}
          annotations:
            summary: The job keeps restarting.
            runbook: docs/operations.md#saddlestreamrestarting

        - alert: SaddlestreamLagGrowing
          expr: |
            sum by (namespace) (flink_taskmanager_job_task_operator_pendingRecords{job_name="saddlestream"}) > 1000
            and sum by (namespace) (flink_taskmanager_job_task_operator_pendingRecords{job_name="saddlestream"})
              >= sum by (namespace) (flink_taskmanager_job_task_operator_pendingRecords{job_name="saddlestream"} offset 10m)
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: The job is not catching up with Kafka.
            runbook: docs/operations.md#saddlestreamlaggrowing

        - alert: SaddlestreamRejects
          expr: |
            sum by (namespace) (increase(flink_taskmanager_job_task_operator_saddlestream_rejects[5m])) > 0
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: Records keep being rejected.
            runbook: docs/operations.md#saddlestreamrejects

        # A loss is often found before the first scrape, which increase() would not see.
        - alert: SaddlestreamInputLost
          expr: |
            sum by (namespace) (
              max_over_time(flink_taskmanager_job_task_operator_saddlestream_lost_records[1h]) > 0
              unless max_over_time(flink_taskmanager_job_task_operator_saddlestream_lost_records[1h])
                == flink_taskmanager_job_task_operator_saddlestream_lost_records offset 1h
            )
            or sum by (namespace) (
              max_over_time(flink_taskmanager_job_task_operator_saddlestream_partition_resets[1h]) > 0
              unless max_over_time(flink_taskmanager_job_task_operator_saddlestream_partition_resets[1h])
                == flink_taskmanager_job_task_operator_saddlestream_partition_resets offset 1h
            )
          labels: {severity: critical}
          annotations:
            summary: Kafka dropped input that the job had not read.
            runbook: docs/operations.md#saddlestreaminputlost

        - alert: SaddlestreamOutputLost
          expr: |
            sum by (namespace) (
              max_over_time(flink_taskmanager_job_task_operator_saddlestream_lost_transactions[1h]) > 0
              unless max_over_time(flink_taskmanager_job_task_operator_saddlestream_lost_transactions[1h])
                == flink_taskmanager_job_task_operator_saddlestream_lost_transactions offset 1h
            )
            or sum by (namespace) (
              max_over_time(flink_taskmanager_job_task_operator_saddlestream_deleted_topics[1h]) > 0
              unless max_over_time(flink_taskmanager_job_task_operator_saddlestream_deleted_topics[1h])
                == flink_taskmanager_job_task_operator_saddlestream_deleted_topics offset 1h
            )
            or sum by (namespace) (flink_taskmanager_job_task_operator_saddlestream_missing_topics) > 0
          labels: {severity: critical}
          annotations:
            summary: Kafka dropped output of the job, or a topic for it.
            runbook: docs/operations.md#saddlestreamoutputlost

        - alert: SaddlestreamRowsExpiring
          expr: |
            sum by (namespace) (increase(flink_taskmanager_job_task_operator_saddlestream_expired_rows[5m])) > 0
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: Rows keep leaving without being used.
            runbook: docs/operations.md#saddlestreamrowsexpiring

        - alert: SaddlestreamBacklogGrowing
          expr: |
            sum by (namespace) (flink_taskmanager_job_task_operator_saddlestream_backlog_bytes) > 64 * 2^20
            and sum by (namespace) (flink_taskmanager_job_task_operator_saddlestream_backlog_bytes)
              >= 0.95 * sum by (namespace) (flink_taskmanager_job_task_operator_saddlestream_backlog_bytes offset 5m)
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: A feed sends faster than it can be solved.
            runbook: docs/operations.md#saddlestreambackloggrowing

        - alert: SaddlestreamSolverFailures
          expr: |
            sum by (namespace) (increase(flink_taskmanager_job_task_operator_saddlestream_solver_failures[10m])) > 0
          labels: {severity: warning}
          annotations:
            summary: The solver has thrown, and windows have no estimate.
            runbook: docs/operations.md#saddlestreamsolverfailures

        - alert: SaddlestreamScalarKernel
          expr: |
            min by (namespace) (flink_taskmanager_job_task_operator_saddlestream_simd) == 0
          for: 10m
          labels: {severity: info}
          annotations:
            summary: A task runs without the Vector API.
            runbook: docs/operations.md#saddlestreamscalarkernel
