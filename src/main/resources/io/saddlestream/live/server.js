// Where the page's data come from: its server or, in a report, the file itself.
const embedded = document.getElementById("report");
const report = embedded && JSON.parse(embedded.textContent);
const ARRAYS = ["w", "truth", "low", "high", "readings", "input", "sinogram"];

export const isReport = Boolean(report);

async function call(path, query, options) {
  const response = await fetch(`api/${path}?${new URLSearchParams(query)}`, { signal: AbortSignal.timeout(5000), ...options });
  if (!response.ok) throw new Error(response.statusText);
  return response;
}

export async function listFeeds() {
  return report?.list ?? (await call("feeds", {})).json();
}

/** Of a volume, the slice that is nearest to this one, or to its middle. */
export async function getFeed(name, slice) {
  const feed = report ? { ...nearest(name, slice) } : await (await call("feed", { name, slice: slice ?? -1 })).json();
  for (const field of ARRAYS) feed[field] &&= floats(feed[field]);
  return feed;
}

export function post(path, query) {
  return call(path, query, { method: "POST", headers: { "X-Saddlestream": "page" } });
}

function nearest(name, slice) {
  const distance = (feed) => Math.abs(feed.slice - (slice ?? feed.slices / 2));
  return report.feeds.filter((feed) => feed.name === name).reduce((a, b) => (distance(b) < distance(a) ? b : a));
}

function floats(encoded) {
  return new Float32Array(Uint8Array.from(atob(encoded.float32), (character) => character.charCodeAt(0)).buffer);
}
