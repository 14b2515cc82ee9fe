// One feed's solver.
import * as common from '@grafana/grafana-foundation-sdk/common';
import * as dashboard from '@grafana/grafana-foundation-sdk/dashboard';
import { FAULTS, FEED, NAMESPACE, OURS, REASONS, STATUSES } from './parts.js';
import { bands, board, curves, feedVariable, figure, mapping, threshold } from './parts.js';

const of = (name: string) => `max(${OURS}feed_${name}{${NAMESPACE}, ${FEED}})`;
const by = (label: string, name: string) =>
  `max by (${label}) (${OURS}feed_${label}_${name}{${NAMESPACE}, ${FEED}})`;
const STATUS = 'The verdict on the last estimate. The operations page says what to do about each.';
const AGE = 'The time since the last estimate.';

export const feed = board('saddlestream-feed', 'Saddlestream: one feed', "One feed's solver.")
  .withVariable(feedVariable())

  .withRow(new dashboard.RowBuilder('Now'))
  .withPanel(figure('Health', STATUS, 'none', of('status')).mappings(mapping(STATUSES)))
  .withPanel(
    figure('Staleness', AGE, 's', of('age_seconds')).thresholds(threshold('green', 900, 'orange')),
  )
  .withPanel(figure('Sequence', 'The number of the last estimate.', 'locale', of('sequence')))
  .withPanel(figure('Rows', 'Readings in the horizon.', 'locale', of('rows')))
  .withPanel(figure('δ', 'The norm of the noise over the horizon.', 'short', of('delta')))
  .withPanel(
    figure(
      'Source of δ',
      'Reported by noise levels, or inferred by validation.',
      'none',
      of('delta_reported'),
    ).mappings(
      mapping([
        ['inferred', 'blue'],
        ['reported', 'green'],
      ]),
    ),
  )
  .withPanel(bands('Health', STATUS, STATUSES, of('status')))
  .withPanel(
    bands('Stop reason', 'The rule that ended the last iteration.', REASONS, of('stop_reason')),
  )

  .withRow(new dashboard.RowBuilder('Sensors that seem wrong'))
  .withPanel(
    bands(
      'Suspects',
      'Each sensor or column that seems wrong, and how. Empty while there is none.',
      FAULTS,
      by('sensor', 'fault'),
      '{{sensor}}',
    ).height(8),
  )
  .withPanel(
    curves(
      'How far off',
      "In the sensor's own unit: its offset, the deviation of its noise, or the value that it is stuck at.",
      'short',
      { '{{sensor}}': by('sensor', 'size') },
    ).span(12),
  )

  .withRow(new dashboard.RowBuilder('Noise and stopping'))
  .withPanel(
    curves('Noise level δ', 'δ and the residual ‖Xw − y‖, in the units of y.', 'short', {
      δ: of('delta'),
      residual: of('residual'),
    }),
  )
  .withPanel(
    curves(
      'Stopping time and iterations',
      'How far along the path the estimate lies, which falls as the noise rises. A warm start or a shortcut lets a window run fewer iterations.',
      'short',
      { 'stopping time': of('stopping_time'), 'iterations run': of('iterations') },
    ),
  )
  .withPanel(
    curves(
      'Residual over δ',
      'Near 1 is right. Well above, the model or the noise level is wrong; well below, the estimate fits noise.',
      'none',
      { '‖Xw − y‖ / δ': of('residual_ratio') },
    )
      .thresholds(threshold('transparent', 1, 'gray'))
      .thresholdsStyle(
        new common.GraphThresholdsStyleConfigBuilder().mode(common.GraphThresholdsStyleMode.Dashed),
      ),
  )

  .withRow(new dashboard.RowBuilder('The estimate'))
  .withPanel(
    curves(
      'Prediction error',
      "The previous estimate's error on new rows, in the units of y. It cannot stay below the noise of one reading, and leaps when the truth does.",
      'short',
      {
        RMSE: of('prediction_rmse'),
        'noise of one reading': `${of('delta')} / sqrt(${of('rows')})`,
      },
    ),
  )
  .withPanel(
    curves(
      'J(w)',
      "The regularizer's value. A steady rise suggests that noise is being fitted.",
      'short',
      {
        'J(w)': of('regularizer_value'),
      },
    ),
  )
  .withPanel(
    curves(
      'Sparsity or rank',
      'Non-zeros, active groups, edges or rank, by regularizer.',
      'short',
      {
        count: of('complexity'),
      },
    ),
  )

  .withRow(new dashboard.RowBuilder('Predictions'))
  .withPanel(
    curves(
      'Coverage',
      'Of a feed that predicts: the share of recent rows whose 90 % interval held the true value.',
      'percentunit',
      { inside: of('coverage') },
    )
      .thresholds(threshold('transparent', 0.9, 'gray'))
      .thresholdsStyle(
        new common.GraphThresholdsStyleConfigBuilder().mode(common.GraphThresholdsStyleMode.Dashed),
      )
      .span(12),
  )
  .withPanel(
    curves(
      'Error of the answers',
      'Of a feed that predicts: how far recent predictions were from the true values, in the units of the target.',
      'short',
      { RMSE: of('prediction_error') },
    ).span(12),
  )

  .withRow(new dashboard.RowBuilder('The rows'))
  .withPanel(
    curves(
      'Memory',
      'The readings that the estimate rests on. They fall below the horizon when the truth moves.',
      'short',
      { memory: of('memory'), horizon: of('rows') },
    ).span(12),
  )
  .withPanel(
    curves('Outliers', 'Readings in the horizon that were set aside.', 'short', {
      outliers: of('outliers'),
    }).span(12),
  )

  .withRow(new dashboard.RowBuilder('Time'))
  .withPanel(
    curves('Solve time', "From a window's rows to its estimate.", 's', {
      solve: of('solve_seconds'),
    }),
  )
  .withPanel(
    curves('Engine', 'Which way along the path made the last estimate: 1 for that one.', 'none', {
      '{{engine}}': by('engine', 'running'),
    }),
  )
  .withPanel(
    curves('Estimates', 'Windows solved.', 'suffix:/s', {
      emitted: `max(rate(${OURS}feed_sequence{${NAMESPACE}, ${FEED}}[$__rate_interval]))`,
    }),
  );
