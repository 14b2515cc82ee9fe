// Statuses, faults, times and numbers in plain words.
export const STATUSES = {
  "ok": "The estimate can be trusted, as far as the data can tell.",
  "changed": "The truth has jumped, and the rows since then are still few. Wait for more.",
  "needs-intercept": "The readings have an offset that the model cannot take. Set intercept: true.",
  "idle": "The rows have stopped varying, so the last good estimate holds. Nothing is wrong if the plant is at rest.",
  "stuck": "A sensor repeats itself, and its readings are left out. Look at it and at its producer.",
  "suspect": "The other sensors contradict one, so it no longer bends their estimates. Look at that sensor.",
  "too-few-rows": "The rows do not determine so many unknowns. Wait for more, or lengthen the horizon.",
  "poor-fit": "New rows are predicted hardly better than by no estimate. Check that the target depends on these columns.",
  "noise-mismatch": "The data contradict the noise level, or the model cannot explain them. Check both.",
  "missing-wedge": "The scan lacks a sector of angles, so edges along it are guessed. Scan that sector if you can.",
  "wrong-axis": "The views show the axis of rotation on another bin. Correct geometry.centre, or leave it out.",
  "wrong-geometry": "The views contradict each other under the given geometry. Check the angles and the kind of beam.",
  "capped": "The limit on iterations was reached. Raise max-iterations, or correct a noise level that is near zero.",
  "diverged": "The iteration grew without bound, and the estimate is zero. Remove steps, or test your own operator.",
};

/** Three significant digits, with an exponent only for very large and very small numbers. */
export function brief(value) {
  if (value == null || !Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-3 || size >= 1e6)) return value.toExponential(1);
  return String(size >= 100 ? Math.round(value) : Number(value.toPrecision(3)));
}

/** A reading, whose last digits may be the ones that move. */
export function exact(value) {
  return value == null || !Number.isFinite(value) ? "–" : String(Number(value.toPrecision(5)));
}

export function duration(seconds) {
  const [size, unit] = [[86_400, "days"], [3600, "h"], [60, "min"]].find(([each]) => seconds >= 2 * each) ?? [1, "s"];
  return `${Number((seconds / size).toPrecision(2))} ${unit}`;
}

/** A time before 1971 is a count of rows or steps, and no date. */
export const isDate = (millis) => millis > 3e10 && millis < 8e15;

export function moment(millis) {
  return isDate(millis) ? `${new Date(millis).toISOString().slice(0, 19).replace("T", " ")} UTC` : String(millis);
}

export function accusation({ name, fault, since, size }) {
  const off = `${brief(Math.abs(size))} too ${size < 0 ? "low" : "high"}`;
  const how = { offset: `reads ${off}`, drift: `has drifted, to ${off},`, noisy: `scatters by ${brief(size)}` }[fault] ?? `is ${fault}`;
  return `${/^\d+$/.test(name) ? "Sensor " : ""}${name} ${how} since ${moment(since)}.`;
}
