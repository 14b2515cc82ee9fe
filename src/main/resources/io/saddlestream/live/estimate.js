// The estimate, with the truth if it is known: as stems, a curve, an image or a heat map.
import { brief, chart, styles } from "./charts.js";
import { namedView } from "./names.js";

/** Evenly spaced stops. The heat map's are those of viridis, which reads well without colour vision. */
const RAMPS = {
  image: [[0, 0, 0], [255, 255, 255]],
  "heat map": [[68, 1, 84], [65, 68, 135], [42, 120, 142], [34, 168, 132], [122, 209, 81], [253, 231, 37]],
};

/** The views that suit a feed, the best first. */
export function viewsOf(feed) {
  return [...(feed.names.length ? ["names"] : []), ...plainViews(feed)];
}

function plainViews(feed) {
  if (feed.shape.length === 2) return feed.rolling ? ["heat map", "image"] : ["image", "heat map"];
  const w = floats(feed.w);
  const sparse = w.length <= 50 || 2 * w.filter((value) => value !== 0).length < w.length;
  return sparse ? ["stems", "curve"] : ["curve", "stems"];
}

/** A view with `show(feed)` and `destroy()`, for feeds like this one. */
export function createView(holder, view, feed) {
  if (view === "names") return namedView(holder, (shown) => floats(shown.w));
  return view in RAMPS ? matrixView(holder, view, feed) : vectorView(holder, view === "stems", feed);
}

function floats(encoded) {
  const bytes = Uint8Array.from(atob(encoded.float32), (character) => character.charCodeAt(0));
  return new Float32Array(bytes.buffer);
}

function vectorView(holder, stems, { truth }) {
  const series = [["estimate", stems ? styles.stems("blue") : styles.line("blue")]];
  if (truth) series.push(["truth", stems ? styles.rings("orange") : styles.dashed("orange")]);
  const plot = chart(holder, series);
  const drawn = (value) => (Number.isNaN(value) || (stems && value === 0) ? null : value);
  return {
    show(feed) {
      const stride = Math.ceil(feed.shape[0] / feed.width);
      const arrays = [feed.w, feed.truth].slice(0, series.length).map((each) => Array.from(floats(each), drawn));
      plot.setData([arrays[0].map((_, i) => i * stride), ...arrays]);
    },
    destroy: plot.destroy,
  };
}

function matrixView(holder, view, feed) {
  const root = append(holder, "div", "rasters");
  const pictures = append(root, "div", feed.width > 2 * feed.height ? "stacked" : "");
  const canvases = (feed.truth ? ["estimate", "truth"] : ["estimate"]).map((name) => {
    const figure = append(pictures, "figure");
    const canvas = append(figure, "canvas", view === "heat map" ? "stretched" : "");
    canvas.role = "img";
    canvas.ariaLabel = name;
    append(figure, "figcaption").textContent = feed.rolling ? `${name}, newest on the right` : name;
    return canvas;
  });
  const scale = append(root, "figure", "scale");
  const [top, bar, bottom] = [append(scale, "span"), append(scale, "canvas", "stretched"), append(scale, "span")];
  paint(bar, 1, Float32Array.from({ length: 256 }, (_, i) => 255 - i), [0, 255], RAMPS[view]);
  return {
    show(shown) {
      const arrays = [shown.w, shown.truth].slice(0, canvases.length).map(floats);
      // One scale for both, so that equal values look equal.
      const limits = extent(arrays.at(-1));
      arrays.forEach((values, i) => paint(canvases[i], shown.width, values, limits, RAMPS[view]));
      [bottom.textContent, top.textContent] = limits.map(brief);
    },
    destroy: () => root.remove(),
  };
}

function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** An entry that the data cannot determine is NaN, and stays transparent. */
function paint(canvas, width, values, [low, high], ramp) {
  const image = new ImageData(width, values.length / width);
  values.forEach((value, i) => {
    if (Number.isNaN(value)) return;
    const place = Math.min(1, Math.max(0, (value - low) / (high - low) || 0)) * (ramp.length - 1);
    const below = Math.min(ramp.length - 2, Math.floor(place));
    for (let c = 0; c < 3; c++) {
      image.data[4 * i + c] = ramp[below][c] + (place - below) * (ramp[below + 1][c] - ramp[below][c]);
    }
    image.data[4 * i + 3] = 255;
  });
  [canvas.width, canvas.height] = [image.width, image.height];
  canvas.getContext("2d").putImageData(image, 0, 0);
}

function append(parent, tag, className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className }));
}
