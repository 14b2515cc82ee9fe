"""Compares Saddlestream's default settings with another method, on a data file of yours.

    python3 src/bench/accuracy TRIAL ARGUMENTS...

It needs NumPy, SciPy, scikit-learn and scikit-image. docs/results.md describes the trials.
"""
import inspect
import sys
import warnings

from images import deblurring, denoising, live, tomography
from matrices import completion, rolling
from rows import compressed, regression
from soft_sensor import predictions, tracking

TRIALS = {trial.__name__: trial for trial in (regression, tracking, predictions, compressed, completion, rolling, denoising, deblurring, tomography, live)}

if len(sys.argv) < 3 or sys.argv[1] not in TRIALS:
    sys.exit("\n".join([__doc__, *(f"{name}{inspect.signature(trial)}\n    {trial.__doc__}" for name, trial in TRIALS.items())]))
# The other methods run with their default limits on iterations, and warn of each that they reach.
warnings.simplefilter("ignore")
measure, results = TRIALS[sys.argv[1]](*sys.argv[2:])
print(f"{measure}:", ", ".join(f"{method} {value:.4g}" for method, value in results.items()))
