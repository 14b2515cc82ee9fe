// The views of a feed's result, and which of them suit it.
import { chart, styles } from "./charts.js";
import { weightsView } from "./names.js";
import { RAMPS, rasterView } from "./raster.js";
import { errorsView, predictionsView, sensorView } from "./series.js";

/** Whether the estimate is a table of sensors that came row by row, and was not shrunk. */
export function isNetwork(feed) {
  return feed.shape.length === 2 && (feed.rolling || feed.names.length > 0) && feed.height === feed.shape[0];
}

/** The views that suit a feed, the best first. */
export function viewsOf(feed) {
  if (isNetwork(feed)) return ["sensor", "heat map"];
  if (feed.shape.length === 2) return feed.rolling ? ["heat map", "image"] : ["image", "heat map"];
  const sparse = feed.w.length <= 50 || 2 * feed.w.filter((value) => value !== 0).length < feed.w.length;
  return [
    ...(feed.predictions.time.length ? ["predictions", "errors"] : []),
    ...(feed.names.length ? ["weights"] : sparse ? ["stems", "curve"] : ["curve", "stems"]),
  ];
}

/** A view with `show(feed, sensor)` and `destroy()`, for feeds like this one. */
export function createView(holder, view, feed) {
  if (view in RAMPS) return rasterView(holder, view, feed, feed.rolling || isNetwork(feed));
  const others = { predictions: predictionsView, errors: errorsView, sensor: sensorView, weights: weightsView };
  return view in others ? others[view](holder, feed) : vectorView(holder, view === "stems", feed);
}

function vectorView(holder, stems, feed) {
  const series = { w: ["estimate", stems ? styles.stems("blue") : styles.line("blue")] };
  if (feed.truth) series.truth = ["truth", stems ? styles.rings("orange") : styles.dashed("orange")];
  if (feed.input.length === feed.w.length) series.input = ["input", styles.dots("green", 3)];
  const plot = chart(holder, Object.values(series));
  const drawn = (value) => (Number.isNaN(value) || (stems && value === 0) ? null : value);
  return {
    show(shown) {
      const stride = Math.ceil(shown.shape[0] / shown.width);
      const arrays = Object.keys(series).map((field) => Array.from(shown[field], drawn));
      plot.setData([arrays[0].map((_, i) => i * stride), ...arrays]);
    },
    destroy: plot.destroy,
  };
}
