"""Writes the made-up scan.h5, and coils.cfl with coils.hdr, into the working directory. Needs NumPy and h5py."""
import h5py
import numpy as np

rng = np.random.default_rng(1)

# A hollow cylinder with four balls in it, as (attenuation, x, y, z, radius) in pixels. The axis is off the detector's middle.
ROWS, BINS, VIEWS, AXIS = 8, 96, 120, 50.2
BALLS = [(0.02, -14, 10, 1, 9), (-0.008, 12, 14, 7, 11), (0.03, 10, -16, 4, 4), (0.012, -10, -14, 6, 7)]


def line_integrals(degrees):
    a, z = np.deg2rad(degrees), 3 * (np.arange(ROWS)[:, None, None] - 3.5) + 4
    s = np.arange(BINS)[:, None] + [-0.25, 0.25] - AXIS

    def chord(x, y, radius_squared):
        return 2 * np.sqrt(np.maximum(0, radius_squared - (s - x * np.cos(a) - y * np.sin(a)) ** 2))

    wall = 0.025 * chord(0, 0, 40**2) - 0.015 * chord(0, 0, 36**2)
    return (wall + sum(mu * chord(x, y, r**2 - (z - height) ** 2) for mu, x, y, height, r in BALLS)).mean(2)


beam = 4000 * rng.normal(1, 0.05, (ROWS, BINS))
theta = np.arange(VIEWS) * 180 / VIEWS
with h5py.File("scan.h5", "w") as file:
    signals = {"data_dark": np.zeros((4, ROWS, BINS)), "data_white": [beam] * 8, "data": [beam * np.exp(-line_integrals(a)) for a in theta]}
    for name, signal in signals.items():
        counts = np.round(rng.poisson(signal) + rng.normal(100, 3, np.shape(signal))).astype("u2")
        if name == "data":
            counts[:, :, 66] = 100  # A dead column, and a zinger.
            counts[40, :, 30] = 60000
        file.create_dataset(f"exchange/{name}", data=counts, chunks=(3, 3, 64), compression="gzip", shuffle=True, track_times=False)
    file.create_dataset("exchange/theta", data=theta, track_times=False).attrs["units"] = "degrees"

# Discs with a smooth phase, through four coils. The 16 central rows of k-space are kept, and every third of the rest.
HEIGHT, WIDTH = 64, 48
f = np.arange(HEIGHT) - HEIGHT // 2
z = (np.arange(WIDTH) - WIDTH // 2) / (WIDTH / 2) + 1j * f[:, None] / (HEIGHT / 2)
image = (abs(z) < 0.85) - 0.5 * (abs(z - 0.3j) < 0.3) + 0.5 * (abs(z + 0.3 + 0.35j) < 0.15)
maps = np.exp(-abs(z - 1.2 * 1j ** np.arange(4)[:, None, None]) ** 2 + 1j * np.arange(4)[:, None, None] * z.real / 2)
seen = maps / np.linalg.norm(maps, axis=0) * image * np.exp(1j * z.imag**2)
k = np.fft.fftshift(np.fft.fft2(np.fft.ifftshift(seen, (1, 2)), norm="ortho"), (1, 2)) + rng.normal(0, 0.01, (*seen.shape, 2)) @ [1, 1j]
k[:, (f % 3 != 0) & ((f < -8) | (f > 7))] = 0
k.transpose(0, 2, 1).astype("<c8").tofile("coils.cfl")
with open("coils.hdr", "w") as header:
    header.write(f"# Dimensions\n{HEIGHT} {WIDTH} 1 4\n")
