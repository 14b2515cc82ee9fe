// Making and changing elements. Names are other people's text, and only ever become text nodes.
export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** Leaves text that is the same alone, so that a selection lasts and a screen reader does not repeat it. */
export function write(target, text) {
  const node = typeof target === "string" ? byId(target) : target;
  if (node.textContent !== String(text)) node.textContent = text;
}

/** A curve without axes, between its own extremes unless `low` is given. NaN breaks it. */
export function sparkline(values, low) {
  const known = values.filter(Number.isFinite);
  const high = known.reduce((a, b) => Math.max(a, b), -Infinity);
  low ??= known.reduce((a, b) => Math.min(a, b), Infinity);
  const stride = Math.ceil(values.length / 400);
  let path = "";
  for (let i = 0; i < values.length; i += stride) {
    if (Number.isFinite(values[i])) path += `${Number.isFinite(values[i - stride]) ? "L" : "M"}${i},${(high - values[i]) / (high - low) || 0}`;
  }
  const make = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const svg = make("svg");
  svg.setAttribute("viewBox", `0 0 ${Math.max(1, values.length - 1)} 1`);
  svg.setAttribute("preserveAspectRatio", "none");
  svg.ariaHidden = "true";
  svg.appendChild(make("path")).setAttribute("d", path);
  return svg;
}
