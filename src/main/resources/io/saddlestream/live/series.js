// Results over time: a soft sensor's predictions and errors, and one sensor of a network.
import { chart, joined, styles } from "./charts.js";
import { isDate } from "./words.js";

const BAND = [["low", styles.edge()], ["high", styles.edge()]];

export function predictionsView(holder, feed) {
  const series = [["predicted, with its 90 % interval", styles.line("blue")], ...BAND, ["true", styles.dots("orange", 6)]];
  const plot = chart(holder, series, { dates: isDate(feed.predictions.time[0]), band: [3, 2], free: true });
  return {
    show({ predictions: { time, y, low, high }, targets }) {
      const from = targets.time.findIndex((each) => each >= time[0]);
      const recent = (values) => (from < 0 ? [] : values.slice(from));
      plot.setData(joined([time, y, low, high], [recent(targets.time), recent(targets.y)]), [low, high]);
    },
    destroy: plot.destroy,
  };
}

/** Each true value against the prediction that is nearest in time. */
export function errorsView(holder, feed) {
  const series = [["predicted less true", styles.dots("orange", 6)], ...BAND];
  const plot = chart(holder, series, { dates: isDate(feed.predictions.time[0]), band: [3, 2], free: true });
  return {
    show({ predictions: { time, y, low, high }, targets }) {
      const data = [[], [], [], []];
      let at = 0;
      targets.time.forEach((when, i) => {
        while (at + 1 < time.length && Math.abs(time[at + 1] - when) <= Math.abs(time[at] - when)) at++;
        if (when < time[0] || when > time.at(-1) || y[at] == null) return;
        const margin = (end) => (end[at] == null ? null : y[at] - end[at]);
        [when, y[at] - targets.y[i], margin(high), margin(low)].forEach((value, k) => data[k].push(value));
      });
      plot.setData(data);
    },
    destroy: plot.destroy,
  };
}

export function sensorView(holder, feed) {
  const series = [["estimate", styles.line("blue")], ...BAND, ["measured", styles.dots("green", 4)], ["measured, and suspect", styles.dots("red", 5)]];
  const plot = chart(holder, series, { dates: isDate(feed.times[0]), band: [3, 2], free: true });
  return {
    show({ w, low, high, readings, times, width, suspects }, sensor) {
      const own = (values) => Array.from({ length: width }, (_, i) => (Number.isFinite(values[sensor * width + i]) ? values[sensor * width + i] : null));
      const since = suspects.find((each) => each.index === sensor)?.since ?? Infinity;
      const measured = (suspect) => own(readings).map((value, i) => (times[i] >= since === suspect ? value : null));
      const x = times.length ? times : Array.from({ length: width }, (_, i) => i + 1);
      plot.mark(times.length ? since : Infinity);
      plot.setData([x, own(w), own(low), own(high), measured(false), measured(true)]);
    },
    destroy: plot.destroy,
  };
}
