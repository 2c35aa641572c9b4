"""Means and variances of the default map's features. Reads x then y as doubles; prints seconds, then the first mean."""
import sys
import time

import numpy as np

ROOTS = np.array([0.396120568480997, 1.1767346714185922, 2.201067662918958, 3.4836109980286616])
radii = np.outer([16, 8, 4], ROOTS).repeat(4)
angles = np.tile(np.arange(4) * np.pi / 4, 12)
u, v = (radii * np.cos(angles))[:, None], (radii * np.sin(angles))[:, None]
x, y = np.fromfile(sys.argv[1]).reshape(2, -1)


def embed():
    sums, squares = np.zeros(96), np.zeros(96)
    for start in range(0, len(x), 1024):  # Blocks that stay in the cache.
        phases = u * x[start : start + 1024] + v * y[start : start + 1024]
        features = np.vstack([np.cos(phases), np.sin(phases)])
        sums += features.sum(axis=1)
        squares += np.einsum("ij,ij->i", features, features)
    return sums / len(x), (squares - sums**2 / len(x)) / (len(x) - 1)


runs, start = 0, time.perf_counter()
while time.perf_counter() - start < 0.3:
    mean, _ = embed()
    runs += 1
print((time.perf_counter() - start) / runs, float(mean[0] * np.sqrt(0.22799810867305964 / 4)))
