"""The seconds of scikit-image's filtered back-projection."""
import sys

import numpy as np
from skimage.transform import iradon

from common import seconds

size, views = map(int, sys.argv[1:])
sinogram = np.random.default_rng(1).random((size, views))
print(seconds(lambda: iradon(sinogram, np.arange(views) * 180 / views)))
