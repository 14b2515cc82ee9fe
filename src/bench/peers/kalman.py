"""A Kalman filter whose weights and intercept are random walks. Prints the seconds of a window."""
import sys

import numpy as np

from common import seconds

window, columns = map(int, sys.argv[1:])
random = np.random.default_rng(1)
rows = np.c_[random.normal(size=(window, columns)), np.ones(window)]
readings = random.normal(size=window)
w, covariance, walk = np.zeros(columns + 1), np.eye(columns + 1), 1e-4 * np.eye(columns + 1)


def update():
    global w, covariance
    for row, reading in zip(rows, readings):
        covariance += walk
        spread = covariance @ row
        gain = spread / (row @ spread + 1)
        w += gain * (reading - row @ w)
        covariance -= gain[:, None] * spread


print(seconds(update))
