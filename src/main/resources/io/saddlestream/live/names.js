// An estimate by its names: each column's effect or weight, and the list of a network's sensors.
import { element, sparkline, write } from "./dom.js";
import { brief, duration, exact } from "./words.js";

function table(holder, rowsOf) {
  const root = holder.appendChild(element("div", { className: "named" }));
  const row = ([name, ...cells]) => element("tr", {}, element("th", { title: name }, name), ...cells.map((cell) => element("td", {}, cell)));
  return {
    show(feed) {
      const [caption, rows] = rowsOf(feed);
      root.replaceChildren(element("table", {}, element("caption", {}, caption), ...rows.map(row)));
    },
    destroy: () => root.remove(),
  };
}

export function weightsView(holder) {
  return table(holder, ({ names, target, intercept, margin, standardErrors, w }) => {
    const error = (i) => (i < standardErrors.length ? `± ${brief(standardErrors[i])}` : "");
    const rows = names.map((name, i) => [name, brief(w[i]), error(i)]);
    if (intercept) rows.push(["(intercept)", brief(intercept), error(names.length)]);
    return [`Weights for ${target}${margin == null ? "" : `, which is predicted to ± ${brief(margin)}`}`, rows];
  });
}

export function effectsView(holder) {
  const delayOf = ({ lag, delay }) => (lag === 0 ? "at once" : `after ${delay ? duration(delay / 1000) : `${lag} rows`}`);
  const curveOf = ({ x, y }) => element("span", { title: `From ${exact(x[0])} to ${exact(x.at(-1))}, the target goes from ${exact(y[0])} to ${exact(y.at(-1))}` }, sparkline(y));
  return table(holder, ({ effects, target }) => [
    `How far ${target} moves when a column rises by its usual spread, how late, and along which curve`,
    effects.map((effect) => [effect.column, `${effect.size > 0 ? "+" : ""}${brief(effect.size)}`, delayOf(effect), curveOf(effect)]),
  ]);
}

export const sensorName = (feed, i) => feed.names[i] ?? `sensor ${i}`;

/** Each sensor's course on a scale of its own. The buttons stay, so that a click in progress survives. */
export function sensorList(holder, feed, choose) {
  const buttons = Array.from({ length: feed.height }, (_, i) =>
    element("button", { title: sensorName(feed, i), onclick: () => choose(i) }, element("span", { className: "name" }, sensorName(feed, i)), element("span"), element("span", { className: "spark" })),
  );
  const root = holder.appendChild(element("div", { className: "named sensors" }, ...buttons));
  return {
    show({ w, width, suspects }, chosen) {
      buttons.forEach((button, i) => {
        const series = w.subarray(i * width, (i + 1) * width);
        const suspect = suspects.find((each) => each.index === i);
        button.ariaPressed = String(i === chosen);
        button.classList.toggle("suspect", Boolean(suspect));
        write(button.children[1], suspect?.fault ?? exact(series.findLast(Number.isFinite)));
        button.children[2].replaceChildren(sparkline(series));
      });
    },
    destroy: () => root.remove(),
  };
}
