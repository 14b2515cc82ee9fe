// An image or a heat map, beside the truth or the input, with zoom, pan, contrast and a pixel's value.
import { element, write } from "./dom.js";
import { brief, exact } from "./words.js";

const MOST_ZOOM = 32;
const HINT = "Scroll to zoom, drag to pan";

/** Evenly spaced stops. The heat map's are those of viridis, which reads well without colour vision. */
export const RAMPS = {
  image: [[0, 0, 0], [255, 255, 255]],
  "heat map": [[68, 1, 84], [65, 68, 135], [42, 120, 142], [34, 168, 132], [122, 209, 81], [253, 231, 37]],
};

/** With `byRow`, each row has a scale of its own, since sensors may differ in their units. */
export function rasterView(holder, view, feed, byRow) {
  const fields = ["w", ...(feed.truth ? ["truth"] : feed.input.length === feed.w.length ? ["input"] : [])];
  const stretched = view === "heat map";
  const caption = (field) => (field === "w" ? "estimate" : field);
  const canvases = fields.map((field) => element("canvas", { className: stretched ? "stretched" : "", role: "img", ariaLabel: caption(field) }));
  const frames = canvases.map((canvas) => element("div", { className: "frame" }, canvas));
  const figures = frames.map((frame, i) => element("figure", {}, frame, element("figcaption", {}, caption(fields[i]) + (byRow ? ", newest on the right, each sensor on its own scale" : ""))));
  // It is no picture of the unknowns, so it has its own scale and does not zoom with them.
  const sinogram = feed.sinogram.length ? element("canvas", { className: "stretched", role: "img", ariaLabel: "sinogram" }) : null;
  if (sinogram) figures.push(element("figure", {}, sinogram, element("figcaption", {}, "input: one row for each angle, on its own scale")));
  const [top, bar, bottom] = [element("span"), element("canvas", { className: "stretched" }), element("span")];
  paint(bar, 1, Float32Array.from({ length: 256 }, (_, i) => 255 - i), () => [0, 255], RAMPS[view]);

  const slider = (value, more) => element("input", { type: "range", min: 0, max: 1, step: 0.01, ...more, value });
  const [black, white] = [slider(0, { oninput: draw }), slider(1, { oninput: draw })];
  const zoom = slider(0, { oninput: () => zoomTo(MOST_ZOOM ** zoom.valueAsNumber, [0.5, 0.5]) });
  const pixel = element("span", { className: "pixel" }, HINT);
  const labelled = (text, input) => element("label", {}, text, input);
  const root = holder.appendChild(
    element("div", { className: "raster" },
      element("div", { className: "rasters" },
        element("div", { className: feed.width > 2 * feed.height ? "stacked" : "" }, ...figures),
        element("figure", { className: "scale" }, top, bar, bottom)),
      element("div", { className: "tools" }, labelled("Zoom", zoom), labelled("Darkest", black), labelled("Brightest", white), pixel)),
  );

  // The picture's corner, in widths and heights of its frame.
  let [scale, corner] = [1, [0, 0]];
  function moveTo(wanted) {
    corner = wanted.map((each) => Math.min(0, Math.max(1 - scale, each)));
    for (const canvas of canvases) canvas.style.transform = `translate(${100 * corner[0]}%, ${100 * corner[1]}%) scale(${scale})`;
  }
  function zoomTo(wanted, still) {
    const before = scale;
    scale = Math.min(MOST_ZOOM, Math.max(1, wanted));
    zoom.value = Math.log(scale) / Math.log(MOST_ZOOM);
    moveTo(corner.map((each, k) => still[k] - ((still[k] - each) * scale) / before));
  }
  frames.forEach((frame, i) => {
    frame.onwheel = (event) => {
      event.preventDefault();
      const box = frame.getBoundingClientRect();
      zoomTo(scale * 1.25 ** -Math.sign(event.deltaY), [(event.clientX - box.x) / box.width, (event.clientY - box.y) / box.height]);
    };
    frame.onpointermove = (event) => {
      if (event.buttons) moveTo([corner[0] + event.movementX / frame.clientWidth, corner[1] + event.movementY / frame.clientHeight]);
      write(pixel, describePixel(feed, feed[fields[i]], canvases[i].getBoundingClientRect(), event, stretched));
    };
  });

  function draw() {
    const narrowed = ([low, high]) => [black, white].map((input) => low + input.valueAsNumber * (high - low));
    // One scale for both pictures, and for all slices, so that equal values look equal.
    const whole = narrowed(feed.truth ? extent(feed.truth) : feed.range);
    const limits = byRow ? (row) => narrowed(extent(feed.w.subarray(row * feed.width, (row + 1) * feed.width))) : () => whole;
    fields.forEach((field, i) => paint(canvases[i], feed.width, feed[field], limits, RAMPS[view]));
    if (sinogram) {
      const own = extent(feed.sinogram);
      paint(sinogram, feed.bins, feed.sinogram, () => own, RAMPS.image);
    }
    [bottom.textContent, top.textContent] = byRow ? ["least", "most"] : whole.map(brief);
  }
  return {
    show(shown) {
      feed = shown;
      draw();
    },
    destroy: () => root.remove(),
  };
}

function describePixel({ width, height, shape }, values, box, { clientX, clientY }, stretched) {
  const [across, down] = [box.width / width, box.height / height].map((each, _, both) => (stretched ? each : Math.min(...both)));
  const column = Math.floor((clientX - box.x - box.width / 2) / across + width / 2);
  const row = Math.floor((clientY - box.y - box.height / 2) / down + height / 2);
  if (row < 0 || row >= height || column < 0 || column >= width) return HINT;
  const place = `row ${row * Math.ceil(shape[0] / height) + 1}, column ${column * Math.ceil(shape[1] / width) + 1}`;
  return `${width * height < shape[0] * shape[1] ? "The mean near " : "At "}${place}: ${exact(values[row * width + column])}`;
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
function paint(canvas, width, values, limitsOfRow, ramp) {
  const image = new ImageData(width, values.length / width);
  const limits = Array.from({ length: image.height }, (_, row) => limitsOfRow(row));
  values.forEach((value, i) => {
    if (Number.isNaN(value)) return;
    const [low, high] = limits[Math.floor(i / width)];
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
