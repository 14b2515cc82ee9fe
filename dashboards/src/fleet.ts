// All feeds and the job that serves them.
import * as common from '@grafana/grafana-foundation-sdk/common';
import * as dashboard from '@grafana/grafana-foundation-sdk/dashboard';
import * as prometheus from '@grafana/grafana-foundation-sdk/prometheus';
import * as table from '@grafana/grafana-foundation-sdk/table';
import {
  DATASOURCE,
  FEED,
  NAMESPACE,
  OURS,
  PREDICTION_STATUSES,
  REASONS,
  STATUSES,
  board,
  curves,
  feedVariable,
  figure,
  mapping,
  query,
  stacked,
  threshold,
  withAll,
} from './parts.js';

const ours = (name: string) => `${OURS}${name}{${NAMESPACE}}`;
const flink = (name: string) => `flink_${name}{${NAMESPACE}, job_name="saddlestream"}`;
const perSecond = (name: string) => `sum(rate(${ours(name)}[$__rate_interval]))`;
const perMinute = (name: string) => `60 * sum(rate(${flink(name)}[$__rate_interval]))`;
const LAG = `sum(${flink('taskmanager_job_task_operator_pendingRecords')})`;

/** The ten feeds with the largest value, each a link to its own dashboard. */
function worst(title: string, description: string, unit: string, metric: string) {
  return new table.PanelBuilder()
    .title(title)
    .description(description)
    .datasource(DATASOURCE)
    .withTarget(
      // The comparison drops NaN.
      query(`topk(10, max by (feed) (${OURS}feed_${metric}{${NAMESPACE}, ${FEED}} >= 0))`)
        .instant()
        .format(prometheus.PromQueryFormat.Table),
    )
    .withTransformation({ id: 'organize', options: { excludeByName: { Time: true } } })
    .sortBy([new common.TableSortByFieldStateBuilder().displayName('Value').desc(true)])
    .unit(unit)
    .overrideByName('feed', [
      // Or else a feed named 3 would be shown as a status or as seconds.
      { id: 'unit', value: 'string' },
      { id: 'mappings', value: [] },
      {
        id: 'links',
        value: [
          {
            title: 'Open this feed',
            url:
              '/d/saddlestream-feed?var-feed=${__value.raw:percentencode}' +
              '&${datasource:queryparam}&${namespace:queryparam}&${__url_time_range}',
          },
        ],
      },
    ])
    .span(6)
    .height(10);
}

export const fleet = board('saddlestream-fleet', 'Saddlestream: fleet', 'All feeds, and the job.')
  .withVariable(withAll(feedVariable(), '.+').label('Rank among').multi(true))

  .withRow(new dashboard.RowBuilder('Now'))
  .withPanel(figure('Feeds', 'Feeds in state.', 'short', `sum(${ours('feeds')})`))
  .withPanel(
    figure(
      'Unwell feeds',
      'Feeds whose last estimate was a poor fit, contradicted its noise level, hit the iteration cap or diverged.',
      'short',
      `sum(${OURS}status_feeds{${NAMESPACE}, status!~"ok|changed|idle"})`,
    ).thresholds(threshold('green', 1, 'orange')),
  )
  .withPanel(figure('Estimates', 'Estimates emitted.', 'suffix:/s', perSecond('estimates')))
  .withPanel(
    figure('Lag', 'Records in Kafka that are still to be read.', 'short', LAG).thresholds(
      threshold('green', 1000, 'orange'),
    ),
  )
  .withPanel(
    figure(
      'Restarts',
      'Restarts of the job in the chosen time range.',
      'short',
      `round(sum(increase(${flink('jobmanager_job_numRestarts')}[$__range])))`,
    ).thresholds(threshold('green', 1, 'orange')),
  )
  .withPanel(
    figure(
      'Kernel',
      'Scalar if any task runs without the Vector API. Its log says why.',
      'none',
      `min(${ours('simd')})`,
    ).mappings(
      mapping([
        ['scalar', 'orange'],
        ['SIMD', 'green'],
      ]),
    ),
  )

  .withRow(new dashboard.RowBuilder('Health'))
  .withPanel(
    stacked(
      curves('Feeds by health', 'Every feed, by the status of its last estimate.', 'short', {
        '{{status}}': `sum by (status) (${ours('status_feeds')})`,
      }),
      STATUSES,
    ).span(8),
  )
  .withPanel(
    stacked(
      curves('Stop reasons', 'Estimates by the rule that ended their iteration.', 'suffix:/s', {
        '{{reason}}': `sum by (reason) (rate(${ours('reason_estimates')}[$__rate_interval]))`,
      }),
      REASONS,
    ).span(8),
  )
  .withPanel(
    stacked(
      curves(
        'Predictions by status',
        'Filled ones lacked a predictor. Unfamiliar ones are for rows unlike all that were learned from.',
        'suffix:/s',
        { '{{status}}': `sum by (status) (rate(${ours('status_predictions')}[$__rate_interval]))` },
      ),
      PREDICTION_STATUSES,
    ).span(8),
  )

  .withRow(new dashboard.RowBuilder('Worst feeds, of those with series of their own'))
  .withPanel(
    worst('By health', 'The status of the last estimate.', 'none', 'status').mappings(
      mapping(STATUSES),
    ),
  )
  .withPanel(
    worst(
      'By residual over δ',
      'Well above 1, the model or the noise level is wrong.',
      'none',
      'residual_ratio',
    ).decimals(2),
  )
  .withPanel(worst('By solve time', 'The time of the last solve.', 's', 'solve_seconds'))
  .withPanel(worst('By staleness', 'The time since the last estimate.', 's', 'age_seconds'))

  .withRow(new dashboard.RowBuilder('Throughput'))
  .withPanel(
    curves(
      'Rows',
      'Readings accepted. Late ones joined a later window; expired ones were too old for any.',
      'rowsps',
      {
        accepted: perSecond('rows'),
        late: perSecond('late_rows'),
        expired: perSecond('expired_rows'),
      },
    ),
  )
  .withPanel(
    curves(
      'Estimates',
      'Windows that gave an estimate, and those whose solver threw.',
      'suffix:/s',
      {
        emitted: perSecond('estimates'),
        failed: perSecond('solver_failures'),
      },
    ),
  )
  .withPanel(
    curves('Rejects', 'Records refused. The rejects topic has each with its reason.', 'recps', {
      rejected: perSecond('rejects'),
    }),
  )
  .withPanel(curves('Lag', 'Records in Kafka that are still to be read.', 'short', { lag: LAG }))
  .withPanel(
    curves(
      'Load',
      'The share of its time for which the busiest task works, and the most hindered waits for the next.',
      'percentunit',
      {
        busy: `max(${flink('taskmanager_job_task_busyTimeMsPerSecond')}) / 1000`,
        'back-pressured': `max(${flink('taskmanager_job_task_backPressuredTimeMsPerSecond')}) / 1000`,
      },
    ).max(1),
  )
  .withPanel(
    curves('Memory', 'Feeds cached on the heap, and messages that wait behind a solve.', 'bytes', {
      cache: `sum(${ours('cache_bytes')})`,
      backlog: `sum(${ours('backlog_bytes')})`,
    }),
  )

  .withRow(new dashboard.RowBuilder('Checkpoints'))
  .withPanel(
    curves(
      'Checkpoints',
      'Under exactly-once, estimates become visible only when a checkpoint completes.',
      'suffix:/min',
      {
        completed: perMinute('jobmanager_job_numberOfCompletedCheckpoints'),
        failed: perMinute('jobmanager_job_numberOfFailedCheckpoints'),
      },
    ),
  )
  .withPanel(
    curves('Checkpoint duration', 'It should stay well below the interval.', 'ms', {
      last: `max(${flink('jobmanager_job_lastCheckpointDuration')})`,
    }),
  )
  .withPanel(
    curves(
      'Checkpoint size',
      'What the last checkpoint wrote, and all that it refers to.',
      'bytes',
      {
        written: `sum(${flink('jobmanager_job_lastCheckpointSize')})`,
        full: `sum(${flink('jobmanager_job_lastCheckpointFullSize')})`,
      },
    ),
  );
