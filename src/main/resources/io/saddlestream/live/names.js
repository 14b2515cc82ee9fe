// An estimate by its names: a regression's weights, or each sensor's curve on a scale of its own.
// Names are other people's text, and only ever become text nodes.
import { brief } from "./charts.js";

const SVG = "http://www.w3.org/2000/svg";

/** A view with `show(feed)` and `destroy()`; `valuesOf` decodes a feed's w. */
export function namedView(holder, valuesOf) {
  const root = holder.appendChild(Object.assign(document.createElement("div"), { className: "named" }));
  const table = root.appendChild(document.createElement("table"));
  return {
    show(feed) {
      const [caption, rows] = (feed.shape.length === 2 ? sensors : weights)(feed, valuesOf(feed));
      table.replaceChildren(element("caption", caption), ...rows.map(row));
    },
    destroy: () => root.remove(),
  };
}

function weights({ names, target, intercept, margin, standardErrors }, w) {
  const error = (i) => (i < standardErrors.length ? `± ${brief(standardErrors[i])}` : "");
  const rows = names.map((name, i) => [name, brief(w[i]), error(i)]);
  if (intercept) rows.push(["(intercept)", brief(intercept), error(names.length)]);
  return [`Weights for ${target}${margin == null ? "" : `, which is predicted to ± ${brief(margin)}`}`, rows];
}

function sensors({ names, width }, w) {
  const rows = names.map((name, i) => {
    const series = w.subarray(i * width, (i + 1) * width);
    return [name, brief(series.findLast(Number.isFinite)), curve(series)];
  });
  return ["Each sensor's newest value, and its course with the gaps filled", rows];
}

/** A time that the data cannot determine is NaN, and breaks the line. */
function curve(series) {
  const known = series.filter(Number.isFinite);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const steps = Array.from(series, (value, i) =>
    Number.isFinite(value) ? `${Number.isFinite(series[i - 1]) ? "L" : "M"}${i},${(high - value) / (high - low) || 0}` : "",
  );
  const svg = document.createElementNS(SVG, "svg");
  svg.setAttribute("viewBox", `0 0 ${series.length} 1`);
  svg.setAttribute("preserveAspectRatio", "none");
  svg.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", steps.join(""));
  return svg;
}

function row([name, ...cells]) {
  return element("tr", Object.assign(element("th", name), { title: name }), ...cells.map((cell) => element("td", cell)));
}

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}
