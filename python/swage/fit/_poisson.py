"""-2 ln L of Poisson bins, relative to the saturated model, and its derivatives.

A bin has n observed, and mu expected with the variance V from the size of the simulation. In
Barlow-Beeston lite (Conway, arXiv:1103.0354), its true mean nu has a Gaussian constraint:

    Q = 2 [nu - n + n ln(n / nu)] + (nu - mu)² / V

The best nu solves nu² + (V - mu) nu - n V = 0. With s = (mu - nu) / V, and since Q is stationary in
nu, dQ/dmu = 2 s and dQ/dV = -s². For V = 0 this is the plain likelihood: nu = mu, s = 1 - n / mu.
"""

from __future__ import annotations

import numpy as np

from .._common import Array

# Below this fraction of n, Q goes on along its tangent, so that a minimizer can find its way back.
_FLOOR = 1e-9


def _best_mean(n: Array, mu: Array, variance: Array) -> Array:
    half = (mu - variance) / 2
    root = np.sqrt(half * half + n * variance)
    nu = half + root
    np.divide(n * variance, root - half, out=nu, where=half < 0)  # the same, without cancellation
    return np.where(variance > 0, nu, mu)


def deviance(n: Array, mu: Array, variance: Array | None) -> tuple[float, Array]:
    """Q, and s for each bin."""
    nu = mu if variance is None else _best_mean(n, mu, variance)
    seen = n > 0
    safe = np.where(seen, np.maximum(nu, _FLOOR * n), 1.0)
    ratio = np.where(seen, n / safe, 1.0)
    # Where nothing is seen, a negative mean costs what a positive one does.
    slope = np.where(seen, 1 - ratio, np.where(nu < 0, -1.0, 1.0))
    half = np.where(seen, safe - n + n * np.log(ratio) + slope * (nu - safe), np.abs(nu))
    if variance is None:
        return 2 * float(half.sum()), slope
    np.divide(mu - nu, variance, out=slope, where=(variance > 0) & (nu <= _FLOOR * n))
    return float((2 * half + slope * slope * variance).sum()), slope
