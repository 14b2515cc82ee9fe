"""The seconds of ASTRA's filtered back-projection on the CPU, with the fastest of its projectors."""
import sys

import astra
import numpy as np

from common import seconds

size, views = map(int, sys.argv[1:])
volume = astra.create_vol_geom(size, size)
beam = astra.create_proj_geom("parallel", 1, size, np.arange(views) * np.pi / views)


def fbp(kind):
    options = astra.astra_dict("FBP")
    options["ProjectorId"] = astra.create_projector(kind, beam, volume)
    options["ProjectionDataId"] = astra.data2d.create("-sino", beam, np.random.default_rng(1).random((views, size)))
    options["ReconstructionDataId"] = astra.data2d.create("-vol", volume)
    algorithm = astra.algorithm.create(options)
    return seconds(lambda: astra.algorithm.run(algorithm), 0.5)


print(min(map(fbp, ("line", "linear"))))
