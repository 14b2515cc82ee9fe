"""Writes a third of a phantom's k-space as k.cfl. Prints the seconds in which BART solves it, and the noise of a reading."""
import subprocess
import sys

import numpy as np

from common import seconds

side, coils = map(int, sys.argv[1:])


def bart(*commands):
    for command in commands:
        subprocess.run(["bart", *command.split()], check=True, capture_output=True)


bart(f"phantom -k -s {coils} -x {side} k")
random = np.random.default_rng(1)
k = np.fromfile("k.cfl", np.complex64).reshape(coils, side, side)
stddev = 0.005 * np.linalg.norm(np.fft.ifft2(k, norm="ortho"), axis=0).max()
k += stddev * (random.standard_normal(k.shape) + 1j * random.standard_normal(k.shape))
# The centre, and further lines at random.
distance = abs(np.arange(side) - side // 2)
k[:, np.argsort(np.where(distance <= 10, 0, distance * random.random(side) + 1))[side // 3:]] = 0
k.tofile("k.cfl")
print(seconds(lambda: bart("ecalib -m1 k maps", "pics -i 100 -R W:3:0:0.001 k maps w")), stddev)
