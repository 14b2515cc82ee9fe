"""Pictures and scans, under total variation."""
import numpy as np
from scipy.ndimage import gaussian_filter, shift
from skimage import img_as_float, io, restoration, transform

from product import fit, replay, rms


def psnr(guess, truth):
    return -20 * np.log10(rms(guess - truth))


def frame(picture, stddev, **settings):
    noisy = np.random.default_rng(1).normal(picture, stddev)
    return noisy, fit(list(picture.shape), "tv", [{"frame": True, "y": noisy.ravel(), "stddev": stddev}], **settings)["w"]


def denoising(file):
    """A grey picture, with noise of 0.1."""
    truth = img_as_float(io.imread(file))
    noisy, ours = frame(truth, 0.1)
    best = max(psnr(restoration.denoise_tv_chambolle(noisy, weight), truth) for weight in np.geomspace(0.05, 0.2, 9))
    return "PSNR in dB", {"Saddlestream": psnr(ours, truth), "best Chambolle filter": best}


def deblurring(file):
    """A grey picture, with a Gaussian blur of 1.5 pixels and noise of 0.02."""
    truth = img_as_float(io.imread(file))
    kernel = gaussian_filter(np.pad([[1.0]], 6), 1.5, mode="constant")
    noisy, ours = frame(gaussian_filter(truth, 1.5), 0.02, blur={"kernel": kernel})
    padded = np.pad(noisy, 32, "symmetric")
    best = max(psnr(restoration.wiener(padded, kernel, balance)[32:-32, 32:-32], truth) for balance in np.geomspace(1e-3, 1, 13))
    return "PSNR in dB", {"Saddlestream": psnr(ours, truth), "best Wiener filter": best}


def tomography(sinogram, angles, centre, stddev, binned=4, every=12):
    """A parallel-beam scan, binned. One view in twelve is used, and those halfway between are predicted."""
    views, angles = np.genfromtxt(sinogram, delimiter=","), np.genfromtxt(angles)
    size = views.shape[1] // binned
    # scikit-image puts the axis on bin size // 2, and turns about a pixel's middle if the size is odd.
    size -= 1 - size % 2
    views = shift(views, (0, binned * (size // 2 + 0.5) - 0.5 - float(centre)), order=1)
    views = views[:, :size * binned].reshape(len(views), size, binned).mean(axis=2)
    used, unseen = slice(0, -1, every), slice(every // 2, None, every)

    def miss(image):
        disc = np.hypot(*(np.indices(image.shape) - size // 2)) <= size // 2
        return rms(transform.radon(image * disc, angles[unseen]).T - views[unseen]) / rms(views[unseen])

    messages = [{"angle": angle, "y": view, "stddev": float(stddev)} for angle, view in zip(angles[used], views[used])]
    ours = fit([size, size], "tv", messages, nonnegative=True, geometry={"beam": "parallel"})["w"]
    image, best = None, np.inf
    for _ in range(100):
        image = transform.iradon_sart(views[used].T, angles[used], image, clip=(0, np.inf))
        best = min(best, miss(image))
    return "relative error", {"Saddlestream": miss(ours), "best non-negative SART": best}


def live(stride, speed, views=512, size=256, stddev=1.5):
    """A shell with twelve discs, of which three swing by `speed` radians in each view. Views are `stride` degrees apart."""
    rng, speed, angles = np.random.default_rng(1), float(speed), float(stride) * np.arange(int(views))
    organs = np.c_[rng.choice([-0.3, -0.15, 0.2, 0.35], 12), rng.uniform(-0.2, 0.2, (12, 2)), rng.uniform(0.02, 0.07, 12)]
    # scikit-image turns about the pixel size // 2, which is the middle only if the size is odd.
    size = int(size) - 1
    axis = np.arange(size) - size // 2

    def discs(view):
        now = np.r_[organs, [[1, 0, 0, 0.45], [-0.4, 0, 0.005, 0.42]]]
        now[:3, 1:3] += 0.05 * np.sin(speed * view + np.arange(6).reshape(3, 2))
        return now * [1, size, size, size]

    def integrals(view, a):
        return sum(2 * mu * np.sqrt(np.maximum(0, r**2 - (axis - x * np.cos(a) - y * np.sin(a)) ** 2)) for mu, x, y, r in discs(view))

    scan = rng.normal([integrals(view, a) for view, a in enumerate(np.deg2rad(angles))], float(stddev))
    truth = sum(mu * np.clip(r + 0.5 - np.hypot(axis - x, axis[:, None] + y), 0, 1) for mu, x, y, r in discs(len(scan) - 1))
    settings = {"shape": [size, size], "regularizer": "tv", "nonnegative": True, "geometry": {"beam": "parallel"},
                "window": {"messages": 8}, "horizon": {"messages": 256}}
    ours = replay(settings, [{"angle": angle, "y": y, "stddev": float(stddev)} for angle, y in zip(angles, scan)])[-1]["w"]
    best = min(rms(np.maximum(0, transform.iradon(scan[-count:].T, angles[-count:], filter_name=name)) - truth)
               for count in (64, 128, 256) for name in ("ramp", "shepp-logan", "cosine", "hann"))
    return "relative error", {"Saddlestream": rms(ours - truth) / rms(truth), "best back-projection": best / rms(truth)}
