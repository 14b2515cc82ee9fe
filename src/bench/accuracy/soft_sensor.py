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


def predictions(file, target, every, delay, *columns):
    """A CSV table with a header, in which -200 is no reading. One row in EVERY has its target, which comes DELAY rows late."""
    header = [name.strip() for name in Path(file).read_text("utf-8-sig").split("\n", 1)[0].split(",")]
    table = np.genfromtxt(file, delimiter=",", skip_header=1, usecols=[header.index(name) for name in (*columns, target)])
    table = table[(np.isfinite(table) & (table != -200)).all(axis=1)][:MOST_ROWS]
    every, delay, y, rows = int(every), int(delay), table[:, -1], np.arange(len(table))
    with tempfile.TemporaryDirectory() as folder:
        timed = np.column_stack([60_000 * rows, table])
        np.savetxt(Path(folder, "plant.csv"), timed[:, :-1], "%.12g", ",", header=",".join(("time", *columns)), comments="")
        np.savetxt(Path(folder, "lab.csv"), timed[::every, [0, -1]], "%.12g", ",", header=f"time,{target}", comments="")
        for command in (["init", "--target", target, "--out", "job.yaml"],
                        ["replay", "--config", "job.yaml", "--lab-delay", f"{60 * delay - 1}s", "--predictions", "answers.jsonl"]):
            subprocess.run([Path(LAUNCHER).resolve(), *command, "plant.csv", "lab.csv"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
        answered = [json.loads(line) for line in Path(folder, "answers.jsonl").read_text().splitlines()]
    guess, low, high = np.array([[each[key] for key in ("y", "low", "high")] for each in answered], float).T
    scored, last = rows >= len(y) // 2, y[np.maximum(rows - delay, 0) // every * every]
    return "on the second half", {
        "RMSE": rms((guess - y)[scored]),
        "that of the last laboratory value": rms((last - y)[scored]),
        "inside": np.mean(((low <= y) & (y <= high))[scored]),
    }
