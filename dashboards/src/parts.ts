// What both dashboards share: variables, queries and the kinds of panel.
import * as common from '@grafana/grafana-foundation-sdk/common';
import * as dashboard from '@grafana/grafana-foundation-sdk/dashboard';
import * as prometheus from '@grafana/grafana-foundation-sdk/prometheus';
import * as stat from '@grafana/grafana-foundation-sdk/stat';
import * as statetimeline from '@grafana/grafana-foundation-sdk/statetimeline';
import * as timeseries from '@grafana/grafana-foundation-sdk/timeseries';

export const OURS = 'flink_taskmanager_job_task_operator_saddlestream_';
export const NAMESPACE = 'namespace=~"$namespace"';
export const DATASOURCE: common.DataSourceRef = { type: 'prometheus', uid: '${datasource}' };

// Between backticks PromQL reads no escapes, so a feed's name stays text, quotes and all.
export const FEED = 'feed=~`${feed:regex}`';

/** Names and colours, in the order of their codes. */
export type Codes = [string, string][];

export const STATUSES: Codes = [
  ['ok', 'green'],
  ['changed', 'blue'],
  ['poor-fit', 'yellow'],
  ['noise-mismatch', 'orange'],
  ['capped', 'purple'],
  ['diverged', 'red'],
  ['too-few-rows', 'light-yellow'],
  ['stuck', 'dark-orange'],
  ['idle', 'super-light-blue'],
  ['missing-wedge', 'yellow'],
  ['wrong-axis', 'orange'],
  ['wrong-geometry', 'semi-dark-orange'],
  ['suspect', 'dark-purple'],
  ['needs-intercept', 'light-orange'],
];

export const PREDICTION_STATUSES: Codes = [
  ['ok', 'green'],
  ['filled', 'yellow'],
  ['unfamiliar', 'orange'],
  ['no-estimate', 'gray'],
];

export const REASONS: Codes = [
  ['discrepancy', 'green'],
  ['a-priori', 'blue'],
  ['holdout', 'super-light-green'],
  ['fixed', 'super-light-blue'],
  ['settled', 'yellow'],
  ['iteration-cap', 'purple'],
  ['diverged', 'red'],
  ['no-signal', 'gray'],
];

export const FAULTS: Codes = [
  ['offset', 'orange'],
  ['drift', 'yellow'],
  ['noisy', 'purple'],
  ['stuck', 'red'],
  ['silent', 'gray'],
];

export function mapping(codes: Codes): dashboard.ValueMapping[] {
  const options = codes.map(([text, color], index) => [index, { text, color, index }]);
  return [{ type: dashboard.MappingType.ValueToText, options: Object.fromEntries(options) }];
}

export function board(uid: string, title: string, description: string): dashboard.DashboardBuilder {
  return new dashboard.DashboardBuilder(title)
    .uid(uid)
    .description(description)
    .tags(['saddlestream'])
    .time({ from: 'now-30m', to: 'now' })
    .refresh('30s')
    .tooltip(dashboard.DashboardCursorSync.Crosshair)
    .link(
      new dashboard.DashboardLinkBuilder('Saddlestream')
        .type(dashboard.DashboardLinkType.Dashboards)
        .tags(['saddlestream'])
        .keepTime(true),
    )
    .withVariable(
      new dashboard.DatasourceVariableBuilder('datasource').label('Data source').type('prometheus'),
    )
    .withVariable(
      // "All" also matches series without the label, as they are outside Kubernetes.
      withAll(labelValues('namespace', 'Namespace', `${OURS}feeds`), '.*'),
    );
}

function labelValues(name: string, label: string, series: string): dashboard.QueryVariableBuilder {
  return new dashboard.QueryVariableBuilder(name)
    .label(label)
    .datasource(DATASOURCE)
    .query(`label_values(${series}, ${name})`)
    .refresh(dashboard.VariableRefresh.OnTimeRangeChanged)
    .sort(dashboard.VariableSort.NaturalAsc);
}

/** Adds the choice "All", which stands for this pattern, and starts there. */
export function withAll(variable: dashboard.QueryVariableBuilder, pattern: string) {
  return variable.includeAll(true).allValue(pattern).current({ text: 'All', value: '$__all' });
}

export function feedVariable(): dashboard.QueryVariableBuilder {
  return labelValues('feed', 'Feed', `${OURS}feed_status{${NAMESPACE}}`)
    .description('The feeds that have series of their own. Names with a backtick are left out.')
    .regex('/^[^`]*$/');
}

export function query(expr: string, index = 0): prometheus.DataqueryBuilder {
  return new prometheus.DataqueryBuilder()
    .datasource(DATASOURCE)
    .editorMode(prometheus.QueryEditorMode.Code)
    .refId(String.fromCharCode(65 + index))
    .expr(expr);
}

/** Curves over time, each given as its legend and its query. */
export function curves(
  title: string,
  description: string,
  unit: string,
  queries: Record<string, string>,
): timeseries.PanelBuilder {
  return new timeseries.PanelBuilder()
    .title(title)
    .description(description)
    .datasource(DATASOURCE)
    .targets(
      Object.entries(queries).map(([name, expr], i) => query(expr, i).legendFormat(name).range()),
    )
    .unit(unit)
    .axisSoftMin(0)
    .span(8)
    .height(8)
    .legend(new common.VizLegendOptionsBuilder().showLegend(true))
    .tooltip(
      new common.VizTooltipOptionsBuilder()
        .mode(common.TooltipDisplayMode.Multi)
        .sort(common.SortOrder.Descending),
    );
}

/** Stacks a panel's curves, in the colours of their codes. */
export function stacked(panel: timeseries.PanelBuilder, codes: Codes): timeseries.PanelBuilder {
  for (const [name, fixedColor] of codes) {
    const value: dashboard.FieldColor = { mode: dashboard.FieldColorModeId.Fixed, fixedColor };
    panel.overrideByName(name, [{ id: 'color', value }]);
  }
  return panel
    .fillOpacity(50)
    .stacking(new common.StackingConfigBuilder().mode(common.StackingMode.Normal));
}

/** One colour, and another from a value on. */
export function threshold(
  below: string,
  value: number,
  above: string,
): dashboard.ThresholdsConfigBuilder {
  return new dashboard.ThresholdsConfigBuilder().mode(dashboard.ThresholdsMode.Absolute).steps([
    { value: null, color: below },
    { value, color: above },
  ]);
}

/** The present value of one query. */
export function figure(
  title: string,
  description: string,
  unit: string,
  expr: string,
): stat.PanelBuilder {
  return new stat.PanelBuilder()
    .title(title)
    .description(description)
    .datasource(DATASOURCE)
    .withTarget(query(expr).instant())
    .unit(unit)
    .span(4)
    .height(4)
    .graphMode(common.BigValueGraphMode.None)
    .reduceOptions(new common.ReduceDataOptionsBuilder().calcs(['lastNotNull']))
    .thresholds(threshold('text', 0, 'text'));
}

/** A coded value over time, as coloured bands. */
export function bands(
  title: string,
  description: string,
  codes: Codes,
  expr: string,
  legend = title,
): statetimeline.PanelBuilder {
  return (
    new statetimeline.PanelBuilder()
      .title(title)
      .description(description)
      .datasource(DATASOURCE)
      .withTarget(query(expr).legendFormat(legend).range())
      .unit('none')
      .mappings(mapping(codes))
      // Coloured by thresholds, the panel would merge all codes into one band.
      .colorScheme(new dashboard.FieldColorBuilder().mode(dashboard.FieldColorModeId.Fixed))
      .span(12)
      .height(4)
  );
}
