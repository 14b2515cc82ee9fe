// The list of feeds.
import { byId, element, sparkline, write } from "./dom.js";
import { isReport } from "./server.js";
import { duration } from "./words.js";

const QUIET_SECONDS = 10;
const STALE_SECONDS = 60;

const rows = new Map();

/** Updates the rows in place, so that focus and a click in progress survive. */
export function showFeeds(feeds, chosen) {
  const names = new Set(feeds.map((feed) => feed.name));
  for (const [name, row] of rows) {
    if (!names.has(name)) {
      row.remove();
      rows.delete(name);
    }
  }
  const wanted = byId("filter").value.toLowerCase();
  feeds.forEach((feed, i) => {
    if (!rows.has(feed.name)) {
      rows.set(feed.name, createRow(feed.name));
      byId("feeds").insertBefore(rows.get(feed.name), byId("feeds").children[i] ?? null);
    }
    const row = rows.get(feed.name);
    row.hidden = !`${feed.name} ${feed.status}`.toLowerCase().includes(wanted);
    row.ariaCurrent = String(feed.name === chosen);
    showStatus(row.querySelector(".status"), feed);
    row.querySelector(".spark").replaceChildren(sparkline(feed.spark, 0));
  });
  byId("no-match").hidden = feeds.length === 0 || [...rows.values()].some((row) => !row.hidden);
}

/** An old status says how old it is, and after a minute loses its colour. */
export function showStatus(target, feed) {
  const age = isReport ? 0 : feed.age;
  target.dataset.status = age < STALE_SECONDS ? feed.status : "stale";
  write(target, age < QUIET_SECONDS ? feed.status : `${feed.status}, ${duration(age)} ago`);
}

function createRow(name) {
  return element(
    "a",
    { title: name, href: `#${new URLSearchParams({ feed: name })}` },
    element("span", { className: "name" }, name),
    element("span", { className: "status" }),
    element("span", { className: "spark", title: "The noise of a reading, of late" }),
  );
}
