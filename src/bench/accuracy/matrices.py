"""Sensors by time, with 30 % of the readings hidden and no noise level given."""
import numpy as np

from product import fit, replay, rms


def hide(matrix):
    return np.where(np.random.default_rng(1).random(matrix.shape) < 0.3, np.nan, matrix)


def cells(shown):
    times, sensors = np.nonzero(np.isfinite(shown.T))
    return [{"time": 1000 * t, "cell": [s, t], "y": shown[s, t]} for t, s in zip(times, sensors)]


def soft_impute(shown):
    """The completions along a path of penalties, with each sensor standardized."""
    mean, spread = np.nanmean(shown, axis=1, keepdims=True), np.nanstd(shown, axis=1, keepdims=True)
    shown = (shown - mean) / np.where(spread > 0, spread, 1)
    known, filled = np.isfinite(shown), np.nan_to_num(shown)
    for penalty in np.geomspace(0.3, 3e-4, 25) * np.linalg.norm(filled, 2):
        for _ in range(50):
            left, values, right = np.linalg.svd(filled, full_matrices=False)
            filled = np.where(known, shown, (left * (values - penalty).clip(0)) @ right)
        yield mean + spread * filled


def interpolate(series):
    known = np.flatnonzero(np.isfinite(series))
    return np.interp(np.arange(len(series)), known, series[known]) if len(known) else series


def completion(file, columns):
    """The first columns of a CSV."""
    truth = np.genfromtxt(file, delimiter=",")[:, :int(columns)]
    shown = hide(truth)
    known = np.isfinite(shown)
    asked = np.isfinite(truth) & ~known & np.outer(known.any(axis=1), known.any(axis=0))
    ours = fit(list(truth.shape), "nuclear", cells(shown))["w"]
    best = min(rms((each - truth)[asked]) for each in soft_impute(shown))
    lines = np.apply_along_axis(interpolate, 1, shown)
    return "RMSE", {"Saddlestream": rms((ours - truth)[asked]), "best soft-impute": best, "interpolation": rms((lines - truth)[asked])}


def rolling(file, width, window):
    """A whole CSV as a stream. Each window's new columns are scored, unless they are flagged."""
    truth, width, window = np.genfromtxt(file, delimiter=","), int(width), int(window)
    shown = hide(truth)
    settings = {"shape": [len(truth), width], "regularizer": "nuclear", "rolling": True, "window": {"duration": f"{window}s"}}
    errors, done = {"Saddlestream": [], "last value": [], "sensor's mean": []}, 0
    for estimate in replay(settings, cells(shown)):
        first, flagged = estimate["first_column"], estimate.get("undetermined_columns", [])
        end = min(first + width, estimate["time"] // 1000 + 1)
        for sensor, t in np.argwhere(np.isfinite(truth[:, done:end]) & np.isnan(shown[:, done:end])) + [0, done]:
            earlier = shown[sensor, first:t][np.isfinite(shown[sensor, first:t])]
            if len(earlier) and t - first not in flagged:
                guesses = estimate["w"][sensor, t - first], earlier[-1], np.nanmean(shown[sensor, first:end])
                for kept, guess in zip(errors.values(), guesses):
                    kept.append(guess - truth[sensor, t])
        done = end
    return f"RMSE over {len(errors['last value'])} cells", {name: rms(kept) for name, kept in errors.items()}
