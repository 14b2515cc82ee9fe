"""Predictions and their intervals, on a plant's table."""
import json
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from product import LAUNCHER, replay, rms

WINDOW, MOST_ROWS, UNSCORED_WINDOWS = 20, 6000, 15
MEMORIES = 12 * 2.0 ** np.arange(9)


def forgetful_fits(X, y, memory):
    """The coefficients of recursive least squares after each window."""
    normal = np.zeros((X.shape[1], X.shape[1] + 1))
    for count, (x, value) in enumerate(zip(X, y), 1):
        normal = (1 - 1 / memory) * normal + np.outer(x, [*x, value])
        if count % WINDOW == 0:
            yield np.linalg.lstsq(normal[:, :-1], normal[:, -1], rcond=1e-8)[0]


def standardized(X):
    return np.column_stack([(X - X.mean(axis=0)) / X.std(axis=0), np.ones(len(X))])


def tracking(file):
    """A CSV of numbers in the order of time, with y last. Each window's estimate predicts the next window."""
    table = np.genfromtxt(file, delimiter=",")
    table = table[np.isfinite(table).all(axis=1)][:MOST_ROWS]
    X, y = table[:, :-1], table[:, -1]
    settings = dict(shape=[X.shape[1]], regularizer="l2", intercept=True, window={"rows": WINDOW}, horizon={"rows": 2400})
    ours = [[*each["w"], each["intercept"]] for each in replay(settings, [{"x": x, "y": value} for x, value in zip(X, y)])]
    scored = np.arange(UNSCORED_WINDOWS * WINDOW, len(y))

    def error(rows, fits):
        return rms((rows[scored] * np.array(list(fits))[scored // WINDOW - 1]).sum(axis=1) - y[scored])

    best = min(error(standardized(X), forgetful_fits(standardized(X), y, memory)) for memory in MEMORIES)
    return "RMSE", {"Saddlestream": error(np.column_stack([X, np.ones(len(y))]), ours), "best RLS": best}


def predictions(file, target, *columns):
    """A CSV table with a header, in which -200 is no reading. Every fifth target is withheld."""
    header = [name.strip() for name in Path(file).read_text("utf-8-sig").split("\n", 1)[0].split(",")]
    table = np.genfromtxt(file, delimiter=",", skip_header=1, usecols=[header.index(name) for name in (*columns, target)])
    table = table[(np.isfinite(table) & (table != -200)).all(axis=1)][:MOST_ROWS]
    withheld = np.arange(1, len(table) + 1) % 5 == 0
    with tempfile.TemporaryDirectory() as folder:
        config, rows, answers = (Path(folder, name) for name in ("job.yaml", "rows.csv", "answers.jsonl"))
        config.write_text(json.dumps({"feeds": [dict(columns=columns, target=target, regularizer="l2", intercept=True, horizon={"rows": 2400})]}))
        sent = np.column_stack([table[:, :-1], np.where(withheld, np.nan, table[:, -1])])
        np.savetxt(rows, sent, delimiter=",", header=",".join((*columns, target)), comments="")
        subprocess.run([LAUNCHER, "replay", "--config", config, "--predictions", answers, rows], check=True, stdout=subprocess.DEVNULL)
        answered = [json.loads(line) for line in answers.read_text().splitlines()]
    sequence, guess, low, high = np.array([[each[key] for key in ("sequence", "y", "low", "high")] for each in answered], float).T
    scored = sequence > UNSCORED_WINDOWS
    X = standardized(table[:, :-1])
    asked, truth, windows = X[withheld][scored], table[withheld, -1][scored], sequence[scored].astype(int) - 1
    errors = [(asked * np.array(list(forgetful_fits(X[~withheld], table[~withheld, -1], memory)))[windows]).sum(axis=1) - truth
              for memory in MEMORIES]
    best = min(errors, key=rms)
    return "against the best recursive least squares", {
        "error": rms(guess[scored] - truth) / rms(best),
        "inside": np.mean((low[scored] <= truth) & (truth <= high[scored])),
        "width": np.mean((high - low)[scored]) / (2 * np.quantile(np.abs(best), 0.9)),
    }
