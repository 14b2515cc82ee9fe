// uPlot charts in the page's colours, each as large as the element that holds it.
import uPlot from "./uplot.js";
import { brief, exact, moment } from "./words.js";

const LEGEND_HEIGHT = 28;
const WHOLE_STEPS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8].flatMap((power) => [power, 2 * power, 5 * power]);

function colour(name) {
  const value = getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
  return value.length === 4 ? value.replace(/\w/g, "$&$&") : value;
}

function axis(more) {
  return {
    stroke: () => colour("muted"),
    font: `11px ${getComputedStyle(document.body).fontFamily}`,
    grid: { stroke: () => colour("line"), width: 1 },
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => (tick == null ? "" : brief(tick))),
    ...more,
  };
}

/** How a series is drawn. Colours are functions, so that they follow the system's theme. */
export const styles = {
  line: (name) => ({ stroke: () => colour(name), width: 1.75, points: { show: false } }),
  edge: () => ({ stroke: "#0000", width: 0, points: { show: false }, class: "unlisted" }),
  area: (name) => ({ ...styles.line(name), fill: () => `${colour(name)}22` }),
  dashed: (name) => ({ ...styles.line(name), width: 1.25, dash: [5, 4] }),
  dots: (name, size, opacity = "") => ({
    stroke: () => colour(name),
    paths: () => null,
    points: { show: true, size, width: 0, fill: () => colour(name) + opacity },
  }),
  rings: (name) => ({
    stroke: () => colour(name),
    paths: () => null,
    points: { show: true, size: 12, width: 1.25, fill: "#0000" },
  }),
  stems: (name) => ({
    stroke: () => colour(name),
    width: 1.75,
    paths: stemPaths,
    points: { show: true, size: 6, width: 1, fill: () => colour(name) },
  }),
};

function stemPaths(plot, series, first, last) {
  const stroke = new Path2D();
  const zero = plot.valToPos(0, "y", true);
  for (let i = first; i <= last; i++) {
    if (plot.data[series][i] != null) {
      const x = plot.valToPos(plot.data[0][i], "x", true);
      stroke.moveTo(x, zero);
      stroke.lineTo(x, plot.valToPos(plot.data[series][i], "y", true));
    }
  }
  return { stroke };
}

/** From zero, or from below it, to a little above the data. */
function range(_, low, high) {
  if (low == null || (low === 0 && high === 0)) return [0, 1];
  return [1.12 * Math.min(0, low), 1.12 * Math.max(0, high)];
}

function logRange(_, low, high) {
  return low == null ? [0.1, 1] : [low / 1.5, high * 1.5];
}

function logTicks(_, __, low, high) {
  const factors = high / low > 300 ? [1] : high / low > 20 ? [1, 3] : [1, 2, 5];
  const ticks = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high); power++) {
    ticks.push(...factors.map((factor) => factor * 10 ** power));
  }
  return ticks.filter((tick) => tick >= low && tick <= high);
}

/** Tables of series with different times, each led by its own, as one. */
export const joined = (...tables) => uPlot.join(tables);

/**
 * A chart with `setData`, `mark` and `destroy`.
 * @param series each a label and a style
 * @param x the label of a continuous x axis that starts at zero; without it, x counts
 * @param dates whether x is a time in milliseconds, which is shown in UTC
 * @param log whether y is logarithmic
 * @param free whether y's range may leave out zero, and dragging zooms into x until a double click
 * @param band the two series, counted from 1, between which is shaded
 */
export function chart(holder, series, { x, dates, log, free, band } = {}) {
  const size = () => ({ width: holder.clientWidth, height: Math.max(0, holder.clientHeight - LEGEND_HEIGHT) });
  const along = dates ? { size: 40, space: 90, values: dateTicks } : x ? {} : { incrs: WHOLE_STEPS, values: (_, ticks) => ticks.map(String) };
  let [marked, bounds] = [Infinity, []];
  const freeRange = (_, low, high) => (low == null ? [0, 1] : uPlot.rangeNum(Math.max(low, bounds[0] ?? low), Math.min(high, bounds[1] ?? high), 0.1, true));
  const plot = new uPlot(
    {
      ...size(),
      padding: [8, 12, 0, 0],
      ms: 1,
      tzDate: (millis) => uPlot.tzDate(new Date(millis), "Etc/UTC"),
      scales: { x: { time: Boolean(dates), ...(x && { range }) }, y: log ? { distr: 3, range: logRange } : { range: free ? freeRange : range } },
      axes: [
        axis({ size: 24, space: 46, gap: 6, ...along }),
        axis({ size: 52, space: 32, ...(free && { values: (_, ticks) => ticks.map(exact) }), ...(log && { splits: logTicks, filter: (_, ticks) => ticks }) }),
      ],
      bands: band ? [{ series: band, fill: () => `${colour("blue")}33` }] : [],
      cursor: { y: false, drag: { x: Boolean(free) }, points: { show: false } },
      legend: { live: false, markers: { width: 0, fill: (self, i) => self.series[i].stroke(self, i) } },
      series: [{}, ...series.map(([label, style]) => ({ label, ...style }))],
      hooks: { setCursor: [(self) => describePoint(self, x, dates)], drawClear: [(self) => shadeFrom(self, marked)] },
    },
    [[], ...series.map(() => [])],
    holder,
  );
  plot.over.appendChild(document.createElement("output")).className = "readout";
  const resized = new ResizeObserver(() => plot.setSize(size()));
  resized.observe(holder);
  return {
    /** A spike may leave the chart, if it lies further from the `usual` series than they span. */
    setData(data, usual = []) {
      const values = usual.flat().filter((value) => value != null);
      const [low, high] = [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
      bounds = high > low ? [2 * low - high, 2 * high - low] : [];
      const { min, max } = plot.scales.x;
      const zoomed = min > plot.data[0][0] && max < plot.data[0].at(-1) && max > data[0][0];
      plot.setData(data, !zoomed);
      if (zoomed) plot.setScale("x", { min, max });
    },
    /** Shades the chart from this x on. */
    mark: (from) => (marked = from),
    destroy() {
      resized.disconnect();
      plot.destroy();
    },
  };
}

/** The time of day where it differs, over the date where that changes. */
function dateTicks(_, ticks, __, ___, step) {
  const parts = ticks.map((tick) => new Date(tick).toISOString().split("T"));
  return parts.map(([day, time], i) =>
    step >= 86_400_000 ? day : time.slice(0, step >= 60_000 ? 5 : step >= 1000 ? 8 : 12) + (day === parts[i - 1]?.[0] ? "" : `\n${day}${i ? "" : " UTC"}`),
  );
}

function shadeFrom(plot, from) {
  if (!(from <= plot.scales.x.max)) return;
  const { left, top, width, height } = plot.bbox;
  const start = Math.max(left, plot.valToPos(from, "x", true));
  plot.ctx.save();
  plot.ctx.fillStyle = `${colour("red")}22`;
  plot.ctx.fillRect(start, top, left + width - start, height);
  plot.ctx.restore();
}

/** The values under the pointer. */
function describePoint(plot, x, dates) {
  const i = plot.cursor.idx;
  const readout = plot.over.querySelector(".readout");
  if (!readout) return;
  const values = plot.series.flatMap(({ label }, s) => (s && plot.data[s][i] != null ? `${label.replace(/, with.*/, "")}: ${exact(plot.data[s][i])}` : []));
  const at = plot.data[0][i];
  readout.textContent = at == null ? "" : [x ? `${x}: ${brief(at)}` : dates ? moment(at) : at, ...values].join("\n");
}
