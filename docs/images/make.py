"""Draws the pictures of the pages on odd scans, radial MRI and photons from simulated data, and prints their errors.

Run it from the project's root. Needs NumPy, SciPy, scikit-image and Matplotlib.
"""
import os
import subprocess
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from scipy.ndimage import convolve
from skimage.restoration import richardson_lucy
from skimage.transform import iradon

LAUNCHER = Path(os.environ.get("SADDLESTREAM", "saddlestream")).resolve()
rng = np.random.default_rng(1)
SIDE = 128
# A body with a dense wall and a dozen organs, as (density, x, y, radius) in pixels.
DISCS = np.vstack([[1, 0.5, -1, 57], [-0.45, 0.5, -1, 53],
                   np.c_[rng.uniform(0.15, 0.4, 12) * rng.choice([-1, 1], 12), rng.uniform(-30, 30, (12, 2)), rng.uniform(2.5, 8, 12)]])


def drawn():
    s = np.arange(SIDE) - (SIDE - 1) / 2
    return sum(density * np.clip(radius + 0.5 - np.hypot(s - x, -s[:, None] - y), 0, 1) for density, x, y, radius in DISCS)


def solve(arrays, *flags):
    with tempfile.TemporaryDirectory() as folder:
        for name, array in arrays.items():
            np.save(Path(folder, name), array)
        subprocess.run([LAUNCHER, "solve", next(iter(arrays)), *flags, "--out", "w.npy", "--plot", "none"], cwd=folder, check=True, capture_output=True)
        return np.load(Path(folder, "w.npy"))


def save(name, panels, columns):
    """Each panel is a title, an image and its truth."""
    rows = len(panels) // columns
    figure, axes = plt.subplots(rows, columns, figsize=(2.6 * columns, 2.95 * rows), layout="constrained")
    for axis, (title, image, truth) in zip(axes.flat, panels):
        error = np.linalg.norm(image - truth) / np.linalg.norm(truth)
        axis.imshow(image, cmap="gray", vmin=0, vmax=1.1 * truth.max())
        axis.set_title(title + (f"\nerror {error:.2f}" if error else "\n"), fontsize=10)
        axis.axis("off")
        print(name, title, f"{error:.3f}")
    figure.savefig(Path(__file__).parent / name, dpi=90, bbox_inches="tight")


def odd_scans():
    def views(degrees):
        a, s = np.deg2rad(degrees)[:, None], np.arange(SIDE) - (SIDE - 1) / 2
        chords = sum(2 * density * np.sqrt(np.maximum(0, radius**2 - (s - x * np.cos(a) - y * np.sin(a)) ** 2)) for density, x, y, radius in DISCS)
        return chords + 0.4 * rng.standard_normal(chords.shape)

    def back_projection(sinogram, degrees):
        # scikit-image puts the axis on a bin, and the image's middle on a pixel.
        between = (sinogram + np.roll(sinogram, 1, 1)) / 2
        image = iradon(between.T, degrees, output_size=sinogram.shape[1] + 1, circle=False)
        return (image[1:, 1:] + image[:-1, 1:] + image[1:, :-1] + image[:-1, :-1]) / 4

    half, whole, truth = np.arange(180.0), np.arange(360.0), drawn()
    s = np.arange(72) - 35.5
    field = np.hypot(s, s[:, None]) < 35
    offset = views(whole) * (np.arange(SIDE) < 80)
    cases = [("Wider than the detector", views(half)[:, 28:100], half, 72, truth[28:100, 28:100] * field, field),
             ("Axis near an edge", offset, whole, 80, truth, 1),
             ("100° of 180°", views(half[:100]), half[:100], SIDE, truth, 1),
             ("A band of bad bins", views(half) + 5.0 * (abs(np.arange(SIDE) - 88) < 5), half, SIDE, truth, 1)]
    peers = [(f"{title}\nplain back-projection", back_projection(y, degrees) * mask, seen) for title, y, degrees, _, seen, mask in cases]
    ours = [("Saddlestream", solve({"y.npy": y[:, :bins], "angles.npy": degrees}, "--angles", "angles.npy") * mask, seen) for _, y, degrees, bins, seen, mask in cases]
    save("odd-scans.png", peers + ours, 4)


def radial(spokes=30, coils=8):
    s = np.arange(SIDE) - SIDE // 2
    z, ring = (s + 1j * s[:, None]) / SIDE, np.exp(2j * np.pi * np.arange(coils) / coils)[:, None, None]
    maps = np.exp(3 * z * ring.conj())
    maps, truth = maps / np.linalg.norm(maps, axis=0), drawn()
    at = ((np.arange(2 * SIDE) - SIDE + 0.5) / 2 * np.exp(1j * np.pi * 0.618034 * np.arange(spokes))[:, None]).ravel()
    down, across = (np.exp(-2j * np.pi * np.outer(part, s) / SIDE) for part in (at.real, at.imag))
    k = np.array([((down @ (each * truth)) * across).sum(1) for each in maps]) / SIDE
    k += 0.01 * rng.standard_normal((*k.shape, 2)) @ [1, 1j]
    gridded = np.linalg.norm([down.conj().T @ ((abs(at) * each)[:, None] * across.conj()) for each in k], axis=0)
    ours = solve({"k.npy": k.reshape(coils, spokes, -1), "at.npy": np.c_[at.real, at.imag].reshape(spokes, -1, 2)}, "--trajectory", "at.npy")
    save("radial.png", [("The object", truth, truth), (f"{spokes} spokes, by gridding", gridded * (gridded * truth).sum() / (gridded**2).sum(), truth), ("Saddlestream", ours, truth)], 3)


def photons(peak=20):
    taps = np.exp(-np.arange(-4, 5) ** 2 / 4.5)
    kernel, truth = np.outer(taps, taps) / taps.sum() ** 2, peak * drawn() ** 2 + 0.2
    counts = rng.poisson(convolve(truth, kernel)).astype(float)
    lucy = min((richardson_lucy(counts, kernel, steps, clip=False) for steps in (1, 2, 3, 5, 8, 12)), key=lambda w: np.linalg.norm(w - truth))
    ours = solve({"counts.npy": counts, "psf.npy": kernel}, "--psf", "psf.npy")
    save("photons.png", [("The object", truth, truth), (f"Blurred, up to {peak} photons", counts, truth), ("Richardson-Lucy, best stop", lucy, truth), ("Saddlestream", ours, truth)], 4)


odd_scans()
radial()
photons()
