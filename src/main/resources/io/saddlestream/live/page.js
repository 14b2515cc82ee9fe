// Polls the server, and shows the chosen feed. The choice is the address's fragment, so it can be shared.
import { brief, chart, styles } from "./charts.js";
import { createView, viewsOf } from "./estimate.js";
import { showFeeds, showStatus } from "./feeds.js";

const POLL_MILLIS = 250;

const byId = (id) => document.getElementById(id);
const write = (id, text) => (byId(id).textContent = text);

/** The feed on show: its name, what its charts were built for, and the charts. */
let shown = null;
let lastTouched = 0;

function chosenName() {
  return new URLSearchParams(location.hash.slice(1)).get("feed");
}

function choose(name) {
  location.hash = new URLSearchParams({ feed: name });
}

async function get(path) {
  const response = await fetch(path, { signal: AbortSignal.timeout(10_000) });
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

async function refresh() {
  const { feeds, partial } = await get("api/feeds");
  const current = feeds.find((feed) => feed.name === (chosenName() ?? shown?.name)) ?? feeds[0];
  showFeeds(feeds, current?.name, choose);
  write("connection", `Live: ${partial ? "the most recent " : ""}${feeds.length} feed${feeds.length === 1 ? "" : "s"}`);
  if (!current) return;
  const slice = current.name === shown?.name ? shown.slice : undefined;
  // A volume is listed by one of its slices, which need not be the one on show.
  const version = JSON.stringify([current.name, current.sequence, current.slice, slice]);
  if (version !== shown?.version) {
    show(await get(`api/feed?${new URLSearchParams({ name: current.name, slice: slice ?? -1 })}`));
    shown.version = version;
  }
  showStatus(byId("status"), current);
}

async function poll() {
  try {
    if (!document.hidden) await refresh();
    byId("connection").classList.remove("lost");
  } catch (fault) {
    console.warn(fault);
    write("connection", "No answer from Saddlestream; trying again");
    byId("connection").classList.add("lost");
  }
  setTimeout(poll, POLL_MILLIS);
}

function show(feed) {
  byId("waiting").hidden = true;
  byId("feed").hidden = false;
  const form = JSON.stringify([feed.name, feed.shape, Boolean(feed.truth), feed.names]);
  if (form !== shown?.form) build(feed, form);
  shown.feed = feed;
  // The first estimates may be all zeros, which does not tell a sparse feed from a smooth one.
  if (!shown.viewChosen && shown.view !== viewsOf(feed)[0]) setView(viewsOf(feed)[0]);
  shown.viewChosen ||= feed.history.sequence.length > 20;
  shown.estimate.show(feed);
  showFigures(feed);
  showHistory(feed);
  showNoise(feed);
  showSlice(feed);
}

function build(feed, form) {
  if (shown) [shown.estimate, ...Object.values(shown.charts)].forEach((each) => each.destroy());
  const charts = {
    law: chart(byId("law"), [["earlier windows", styles.dots("violet", 5, "80")], ["now", styles.dots("orange", 11)]], { x: "1/δ" }),
    fit: chart(byId("fit"), [["δ", styles.area("orange")], ["residual", styles.line("blue")]]),
    effort: chart(byId("effort"), [["run", { ...styles.area("blue"), width: 1 }], ["stopping time", styles.line("violet")]]),
    miss: chart(byId("miss"), [[feed.truth ? "‖w − truth‖ / ‖truth‖" : "RMSE on new rows", styles.line("green")]], { log: true }),
  };
  shown = { name: feed.name, form, feed, charts };
  document.title = `${feed.name} · Saddlestream`;
  write("name", feed.name);
  write("description", feed.description ?? `${[feed.slices ?? [], feed.shape].flat().join(" × ")} unknowns`);
  for (const id of ["error-title", "miss-title"]) write(id, feed.truth ? "True error" : "Prediction error");
  write("error-note", feed.truth ? "of the truth's norm" : "RMSE on new rows");
  const buttons = viewsOf(feed).toSorted().map((view) => {
    const onclick = () => {
      shown.viewChosen = true;
      setView(view);
    };
    return Object.assign(document.createElement("button"), { textContent: view, onclick });
  });
  byId("views").replaceChildren(...buttons);
}

function setView(view) {
  shown.estimate?.destroy();
  shown.view = view;
  shown.estimate = createView(byId("estimate"), view, shown.feed);
  shown.estimate.show(shown.feed);
  for (const button of byId("views").children) button.ariaPressed = String(button.textContent === view);
}

function showFigures(feed) {
  const now = (series) => feed.history[series].at(-1);
  write("delta", brief(now("delta")));
  write("delta-note", feed.deltaReported ? "reported" : "inferred");
  write("stopping-time", brief(now("stoppingTime")));
  write("iterations", now("iterations"));
  write("stop-reason", `stop: ${feed.stopReason}`);
  write("residual", brief(now("residual")));
  write("rows", `over ${feed.rows} readings`);
  write("memory", `${feed.memory}`);
  write("outliers", `readings; ${feed.outliers} set aside`);
  write("error", feed.truth ? `${brief(100 * now("error"))} %` : brief(now("predictionRmse")));
  write("solve-time", feed.solveSeconds < 1 ? `${brief(1000 * feed.solveSeconds)} ms` : `${brief(feed.solveSeconds)} s`);
  write("sequence", `window ${feed.sequence}`);
}

function showHistory({ history, truth }) {
  const { sequence, rows, delta, stoppingTime } = history;
  shown.charts.fit.setData([sequence, delta, history.residual]);
  shown.charts.effort.setData([sequence, history.iterations, stoppingTime]);
  shown.charts.miss.setData([sequence, (truth ? history.error : history.predictionRmse).map((value) => value || null)]);
  // While the horizon was still filling, δ was small for lack of rows, and not for lack of noise.
  const comparable = (i) => delta[i] > 0 && rows[i] >= 0.75 * rows.at(-1);
  const order = [...delta.keys()].filter(comparable).sort((a, b) => delta[b] - delta[a]);
  shown.charts.law.setData([
    order.map((i) => 1 / delta[i]),
    order.map((i) => stoppingTime[i]),
    order.map((i) => (i === delta.length - 1 ? stoppingTime[i] : null)),
  ]);
}

function showNoise(feed) {
  byId("noise").hidden = feed.noise == null;
  // An answer that was on its way must not pull the slider out of the user's hand.
  if (feed.noise == null || Date.now() - lastTouched < 1000) return;
  byId("multiple").value = Math.log2(feed.noise);
  byId("sweep").checked = feed.sweeps;
  write("multiple-text", `× ${feed.noise.toFixed(2)}`);
}

function showSlice(feed) {
  byId("volume").hidden = !feed.slices;
  if (!feed.slices) return;
  byId("slice").max = feed.slices - 1;
  if (shown.slice === undefined) byId("slice").value = feed.slice;
  write("slice-text", `${feed.slice} of ${feed.slices}`);
}

function sendNoise() {
  lastTouched = Date.now();
  const held = 2 ** byId("multiple").valueAsNumber;
  write("multiple-text", `× ${held.toFixed(2)}`);
  const query = new URLSearchParams({ name: shown.name, multiple: byId("sweep").checked ? "sweep" : held });
  fetch(`api/noise?${query}`, { method: "POST", headers: { "X-Saddlestream": "page" } }).catch(console.debug);
}

byId("multiple").oninput = () => {
  byId("sweep").checked = false;
  sendNoise();
};
byId("sweep").onchange = sendNoise;
byId("slice").oninput = () => (shown.slice = byId("slice").valueAsNumber);
poll();
