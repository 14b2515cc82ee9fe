"""Draws the picture of the page on failing sensors. Run it from the project's root. Needs pandas and Matplotlib."""
import os
import subprocess
import tempfile
from pathlib import Path

import matplotlib.dates as dates
import matplotlib.pyplot as plt
import pandas as pd

LAUNCHER, FILE = os.environ.get("SADDLESTREAM", "./saddlestream"), "examples/data/failing.csv"


def solve(*flags):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([LAUNCHER, "solve", FILE, "--out", Path(folder, "filled.csv"), "--plot", "none", *flags], check=True, capture_output=True)
        return pd.read_csv(Path(folder, "filled.csv"), index_col=0, parse_dates=True)


read, filled, mended = pd.read_csv(FILE, index_col=0, parse_dates=True), solve("--intervals"), solve("--corrected")
for name, sensor, days, title in (("gap-filling.png", "north", slice("2024-03-08", "2024-03-11"), "A gap of 30 hours, filled from the other thermometers"),
                                  ("failing-sensor.png", "roof", slice("2024-03-12", "2024-03-15"), "From noon on 13 March the roof reads three degrees too high")):
    figure, axes = plt.subplots(figsize=(9, 2.8), layout="constrained")
    if sensor == "north":
        axes.fill_between(filled[days].index, filled.north_low[days], filled.north_high[days], color="C0", alpha=0.25, linewidth=0, label="90 % interval")
    axes.plot((filled if sensor == "north" else mended)[sensor][days], color="C0", label="filled" if sensor == "north" else "what it should have read")
    axes.plot(read[sensor][days], "k.", markersize=4, label="measured")
    axes.set(title=title, ylabel=f"{sensor}, °C")
    axes.xaxis.set_major_formatter(dates.ConciseDateFormatter(axes.xaxis.get_major_locator()))
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    figure.savefig(Path("docs/images", name), dpi=90)
