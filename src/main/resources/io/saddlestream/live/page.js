// Polls the server, and shows the chosen feed. The address holds the feed and the slice, so that it can be shared.
import { byId, element, write } from "./dom.js";
import { createView, isNetwork, viewsOf } from "./estimate.js";
import { showFeeds, showStatus } from "./feeds.js";
import { effectsView, sensorList, sensorName } from "./names.js";
import { getFeed, isReport, listFeeds, post } from "./server.js";
import { solverView } from "./solver.js";
import { STATUSES, accusation, brief } from "./words.js";

const POLL_MILLIS = 250;

/** The feed on show: its data, what its views were built for, and the views. */
let shown = null;
let lastTouched = 0;
/** The feed of an address that names none, which stays the same as others come. */
let usual;

const address = () => new URLSearchParams(location.hash.slice(1));

async function refresh() {
  const { feeds, partial, connected, opening } = await listFeeds();
  if (!feeds.some((feed) => feed.name === usual)) usual = opening ?? feeds[0]?.name;
  const wanted = address().get("feed") ?? usual;
  const current = feeds.find((feed) => feed.name === wanted);
  showFeeds(feeds, wanted);
  showLoss(connected ? "" : "Kafka does not answer. What you see is not current.");
  const count = `${partial ? "some of the feeds" : `${feeds.length} feed${feeds.length === 1 ? "" : "s"}`}`;
  write("connection", isReport ? `A report of ${count}` : connected ? `Live: ${count}` : "No answer from Kafka; trying again");
  byId("waiting").hidden = Boolean(current);
  byId("feed").hidden = !current;
  if (!current) {
    write("waiting", !address().has("feed") ? "Waiting for the first estimate" : `There is no estimate of a feed named “${wanted}”`);
    return;
  }
  const slice = /^[1-9]\d{0,8}$/.test(address().get("slice")) ? address().get("slice") - 1 : undefined;
  const version = JSON.stringify([current.name, current.revision, slice]);
  if (version !== shown?.version) {
    show(await getFeed(current.name, slice));
    shown.version = version;
  }
  showStatus(byId("status"), current);
  write("meaning", [STATUSES[current.status], ...shown.feed.suspects.slice(0, 3).map(accusation)].join(" "));
  showControls(shown.feed);
}

async function poll() {
  try {
    if (!document.hidden) await refresh();
  } catch (fault) {
    console.warn(fault);
    write("connection", "No answer from Saddlestream; trying again");
    showLoss("Saddlestream does not answer. What you see is not current.");
  }
  setTimeout(poll, POLL_MILLIS);
}

function showLoss(text) {
  write("loss", text);
  document.body.classList.toggle("lost", Boolean(text));
}

function show(feed) {
  const views = viewsOf(feed);
  const form = JSON.stringify([feed.name, feed.shape, feed.names, views.toSorted(), ...[feed.truth, feed.effects, feed.times, feed.input, feed.sinogram].map((each) => each?.length > 0)]);
  if (form !== shown?.form) build(feed, form);
  shown.feed = feed;
  // The first estimates may be all zeros, which does not tell a sparse feed from a smooth one.
  if (!shown.view || (!shown.viewChosen && shown.view !== views[0])) setView(views[0]);
  shown.viewChosen ||= feed.history.sequence.length > 20;
  byId("feed").classList.toggle("once", isReport && feed.history.sequence.length === 1);
  shown.solver.show(feed);
  showResult();
}

function showResult() {
  const { feed, view } = shown;
  shown.suspect = feed.suspects[0]?.index ?? shown.suspect;
  const sensor = chosenSensor();
  shown.estimate.show(feed, sensor);
  shown.details?.show(feed, sensor);
  const predicts = view === "predictions" || view === "errors";
  write("result-title", view === "sensor" ? sensorName(feed, sensor) : predicts ? feed.target || "y" : "Estimate");
  write("result-note", predicts ? trackRecord(feed) : "");
}

const chosenSensor = () => Math.min(shown.feed.height - 1, shown.sensor ?? shown.suspect ?? 0);

function trackRecord({ record, fitted }) {
  if (fitted) return "The model has seen these true values, so expect larger errors on new rows.";
  if (!record?.targets) return "";
  return `Error ${brief(record.rmse)}, against ${brief(record.lastValueRmse)} for the last known value. ${Math.round(100 * record.coverage)} % were inside their interval.`;
}

function build(feed, form) {
  [shown?.estimate, shown?.details, shown?.solver].forEach((view) => view?.destroy());
  const chooseSensor = (sensor) => {
    shown.sensor = sensor;
    setView("sensor");
    showResult();
  };
  byId("details-card").hidden = !isNetwork(feed) && feed.effects.length === 0;
  write("details-title", isNetwork(feed) ? "Sensors" : "What acts on it");
  const details = isNetwork(feed) ? sensorList(byId("details"), feed, chooseSensor) : feed.effects.length ? effectsView(byId("details")) : null;
  shown = { form, feed, details, solver: solverView(feed) };
  document.title = `${feed.name} · Saddlestream`;
  write("name", feed.name);
  write("description", feed.description ?? `${[feed.slices ?? [], feed.shape].flat().join(" × ")} unknowns`);
  const button = (view) =>
    element("button", {
      textContent: view,
      onclick() {
        shown.viewChosen = true;
        setView(view);
        showResult();
      },
    });
  byId("views").replaceChildren(...viewsOf(feed).map(button));
}

function setView(view) {
  shown.estimate?.destroy();
  shown.view = view;
  shown.estimate = createView(byId("estimate"), view, shown.feed);
  for (const button of byId("views").children) button.ariaPressed = String(button.textContent === view);
}

function showControls(feed) {
  byId("volume").hidden = !feed.slices;
  byId("noise").hidden = feed.noise == null;
  byId("break").hidden = feed.noise == null || shown.view !== "sensor";
  write("break", feed.broken === chosenSensor() ? "Mend this sensor" : "Break this sensor");
  if (feed.slices) write("slice-text", `${feed.slice + 1} of ${feed.slices}`);
  // An answer that was on its way must not pull a slider out of the user's hand.
  if (Date.now() - lastTouched < 1000) return;
  if (feed.slices) Object.assign(byId("slice"), { max: feed.slices, value: feed.slice + 1 });
  if (feed.noise == null) return;
  byId("multiple").value = Math.log2(feed.noise);
  byId("sweep").checked = feed.sweeps;
  write("multiple-text", `× ${feed.noise.toFixed(2)}`);
}

async function control(path, query) {
  try {
    await post(path, { name: shown.feed.name, ...query });
  } catch {
    lastTouched = 0;
    showControls(shown.feed);
  }
  shown.version = undefined;
}

function sendNoise() {
  lastTouched = Date.now();
  const held = 2 ** byId("multiple").valueAsNumber;
  write("multiple-text", `× ${held.toFixed(2)}`);
  control("noise", { multiple: byId("sweep").checked ? "sweep" : held });
}

byId("multiple").oninput = () => {
  byId("sweep").checked = false;
  sendNoise();
};
byId("sweep").onchange = sendNoise;
byId("break").onclick = () => {
  shown.sensor = chosenSensor();
  control("fault", { sensor: shown.feed.broken === shown.sensor ? -1 : shown.sensor });
};
byId("slice").oninput = () => {
  lastTouched = Date.now();
  location.replace(`#${new URLSearchParams({ feed: shown.feed.name, slice: byId("slice").value })}`);
};
poll();
