"""What the peers share. Each reads its problem from the working directory and prints numbers."""
import time

import numpy as np


def read(name, *shape):
    return np.fromfile(name, "<f8").reshape(shape or -1)


def seconds(work, budget=1.5):
    """The median time of a call, over at least five unless they take many seconds."""
    times = []
    while sum(times) < (budget if len(times) >= 5 else 10):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return np.median(times)
