// The solver's figures and charts.
import { chart, styles } from "./charts.js";
import { byId, write } from "./dom.js";
import { brief } from "./words.js";

/** A view with `show(feed)` and `destroy()`. */
export function solverView({ truth }) {
  const charts = {
    law: chart(byId("law"), [["earlier windows", styles.dots("violet", 5, "80")], ["now", styles.dots("orange", 11)]], { x: "1/δ" }),
    fit: chart(byId("fit"), [["δ", styles.area("orange")], ["residual", styles.line("blue")]]),
    effort: chart(byId("effort"), [["run", { ...styles.area("blue"), width: 1 }], ["stopping time", styles.line("violet")]]),
    miss: chart(byId("miss"), [[truth ? "share of the truth's norm" : "on new rows", styles.line("green")]], { log: true }),
  };
  for (const id of ["error-title", "miss-title"]) write(id, truth ? "True error" : "Prediction error");
  return {
    show(feed) {
      showFigures(feed);
      showHistory(charts, feed);
    },
    destroy: () => Object.values(charts).forEach((each) => each.destroy()),
  };
}

function showFigures(feed) {
  const now = (series) => feed.history[series].at(-1);
  write("reading-noise", brief(now("noise")));
  write("delta", brief(now("delta")));
  write("delta-note", feed.deltaReported ? "reported" : feed.effects.length ? "what the weights alone leave, without delays and curves" : "inferred");
  write("stopping-time", brief(now("stoppingTime")));
  write("engine", `engine: ${feed.engine}`);
  write("iterations", now("iterations"));
  write("stop-reason", `stop: ${feed.stopReason}`);
  write("residual", brief(now("residual")));
  write("rows", `over ${feed.rows} readings`);
  write("memory", feed.memory);
  write("outliers", `readings; ${feed.outliers} set aside`);
  write("error", feed.truth ? `${brief(100 * now("error"))} %` : brief(now("predictionRmse")));
  write("error-note", feed.truth ? "of the truth's norm" : "on rows not yet seen");
  write("solve-time", feed.solveSeconds < 1 ? `${brief(1000 * feed.solveSeconds)} ms` : `${brief(feed.solveSeconds)} s`);
  write("sequence", `window ${feed.sequence}`);
}

function showHistory(charts, { history, truth }) {
  const { sequence, rows, delta, stoppingTime } = history;
  charts.fit.setData([sequence, delta, history.residual]);
  charts.effort.setData([sequence, history.iterations, stoppingTime]);
  charts.miss.setData([sequence, (truth ? history.error : history.predictionRmse).map((value) => value || null)]);
  // While the horizon was still filling, δ was small for lack of rows, and not for lack of noise.
  const comparable = (i) => delta[i] > 0 && rows[i] >= 0.75 * rows.at(-1);
  const order = [...delta.keys()].filter(comparable).sort((a, b) => delta[b] - delta[a]);
  charts.law.setData([
    order.map((i) => 1 / delta[i]),
    order.map((i) => stoppingTime[i]),
    order.map((i) => (i === delta.length - 1 ? stoppingTime[i] : null)),
  ]);
}
