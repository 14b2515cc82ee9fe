"""The seconds of ASTRA's projection and back-projection on the CPU, each with the fastest of its projectors."""
import sys

import astra
import numpy as np

from common import read, seconds

size, views, fan = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3] == "fan"
angles, volume = np.arange(views) * np.pi / views, astra.create_vol_geom(size, size)
beam = astra.create_proj_geom("fanflat", 2, size, angles, 2 * size, 2 * size) if fan else astra.create_proj_geom("parallel", 1, size, angles)
image = astra.data2d.create("-vol", volume, read("image", size, size))
smeared, sinogram = astra.data2d.create("-vol", volume), astra.data2d.create("-sino", beam)


def product(name, **data):
    def timed(kind):
        algorithm = astra.algorithm.create({"type": name, "ProjectorId": astra.create_projector(kind, beam, volume), "ProjectionDataId": sinogram, **data})
        return seconds(lambda: astra.algorithm.run(algorithm), 0.5)

    return min(map(timed, ("line_fanflat", "strip_fanflat") if fan else ("line", "linear", "strip")))


print(product("FP", VolumeDataId=image), product("BP", ReconstructionDataId=smeared))
