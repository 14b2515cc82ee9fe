"""Writes one small scan, and one k-space, in each layout that instruments use. Needs h5py, SciPy and tifffile.

The scan is of a disc of radius 5 and attenuation 0.1 a pixel, at (4, 3). The k-space is of a square off the middle.
"""
import os

import h5py
import numpy as np
import scipy.io
import tifffile

os.chdir(os.path.dirname(os.path.abspath(__file__)))
angles = np.arange(30) * 6.0
a = np.deg2rad(angles)[:, None]
sinogram = np.float32(0.2 * np.sqrt(np.maximum(0, 25 - (np.arange(32) - 15.5 - 4 * np.cos(a) - 3 * np.sin(a)) ** 2)))
counts = np.uint16(np.round(9000 * np.exp(-sinogram)))[:, None].repeat(2, 1)
flat, dark = np.full((1, 2, 32), 9100, "u2"), np.full((1, 2, 32), 100, "u2")


def nxtomo(name, frames, **lengths):
    with h5py.File(name, "w") as file:
        detector = file.create_group("entry0/instrument/detector")
        detector["data"] = h5py.ExternalLink(frames, "/frames")
        detector["image_key"] = [2, 1] + [0] * 15 + [3] + [0] * 15 + [1]
        file["motors/omega"] = np.deg2rad(np.r_[0, 0, angles[:15], 7, angles[15:], 0])
        file["motors/omega"].attrs["units"] = "rad"
        file["entry0/sample/rotation_angle"] = h5py.SoftLink("/motors/omega")
        for path, metres in {"detector/x_pixel_size": 5e-4, **{f"{part}/distance": d for part, d in lengths.items()}}.items():
            file[f"entry0/instrument/{path}"] = metres
            file[f"entry0/instrument/{path}"].attrs["units"] = "m"


with h5py.File("frames.h5", "w") as file:
    file.create_dataset("frames", data=np.vstack([dark, flat, counts[:15] + 100, dark, counts[15:] + 100, flat]), chunks=(4, 1, 20), compression="gzip")
nxtomo("scan.nxs", "/data/visit/frames.h5")
nxtomo("cone.nxs", "frames.h5", source=-0.1, detector=0.2)
nxtomo("stray.nxs", "../../format/file/table.h5")
with h5py.File("linked.h5", "w") as file:
    file["exchange/data"], file["exchange/data_white"], file["raw/dark"], file["raw/theta"] = counts + 100, flat, dark, angles
    file["exchange/data_dark"], file["exchange/theta"] = h5py.SoftLink("/raw/dark"), h5py.SoftLink("/raw/theta")
with h5py.File("keyed.h5", "w") as file:
    file["image_key"], file["angle"] = np.zeros(30), angles
np.save("stack.npy", counts)
np.save("turned.npy", sinogram.T)
tifffile.imwrite("stack.tif", counts, photometric="minisblack")
np.savez_compressed("arrays.npz", projections=counts + 100, flats=flat, darks=dark, theta=angles)
scipy.io.savemat("sinogram.mat", {"m": sinogram.T, "phi": angles})

image = np.random.default_rng(1).normal(0, 0.005, (24, 24))
image[6:12, 10:18] += 1
np.save("corner.npy", np.complex64(np.fft.fft2(image, norm="ortho")))
centred = np.fft.fftshift(np.fft.fft2(np.fft.ifftshift(image), norm="ortho"))
scipy.io.savemat("coils.mat", {"k": np.complex64(centred[:, :, None] * [0.6, 0.8j])})
spokes = (np.arange(48) / 2 - 11.75)[:, None] * np.exp(1j * np.pi * np.arange(30) / 30)
waves = [np.exp(-2j * np.pi * part[..., None] * (np.arange(24) - 12) / 24) for part in (spokes.real, spokes.imag)]
samples = np.einsum("abr,abc,rc->ab", *waves, image) / 24
for name, array in {"radial": samples[None], "spokes": np.stack([spokes.real, spokes.imag, 0 * spokes.real])}.items():
    np.complex64(array).T.tofile(f"{name}.cfl")
    with open(f"{name}.hdr", "w") as header:
        header.write(f"# Dimensions\n{' '.join(map(str, array.shape))}\n")
