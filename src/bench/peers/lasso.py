"""scikit-learn's warm-started Lasso with least squares on its support, at its fastest penalty within 10 % of the best error.

Prints the seconds of a window, and the mean error.
"""
import sys
import time

import numpy as np
from sklearn.linear_model import Lasso

from common import read

window, horizon = map(int, sys.argv[1:])
y = read("y")
X = read("x", len(y), -1)
truths = read("truths", -1, X.shape[1])


def track(penalty):
    lasso, times, errors = Lasso(alpha=penalty, fit_intercept=False, warm_start=True), [], []
    for start, truth in zip(range(0, len(y), window), truths):
        rows = np.asfortranarray(X[start:start + horizon])
        began = time.perf_counter()
        lasso.fit(rows, y[start:start + horizon], check_input=False)
        on, w = np.flatnonzero(lasso.coef_), np.zeros(X.shape[1])
        w[on] = np.linalg.solve(rows[:, on].T @ rows[:, on], rows[:, on].T @ y[start:start + horizon])
        times.append(time.perf_counter() - began)
        errors.append(np.linalg.norm(w - truth) / np.linalg.norm(truth))
    return np.median(times[1:]), np.mean(errors)


results = [track(penalty) for penalty in np.geomspace(0.02, 0.3, 12)]
best = min(error for _, error in results)
print(*min(result for result in results if result[1] <= 1.1 * best))
