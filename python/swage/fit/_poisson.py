"""-2 ln L of Poisson bins, relative to the saturated model, and its derivatives.

A bin has n observed, and mu expected with the variance V from the size of the simulation. In
Barlow-Beeston lite (Conway, arXiv:1103.0354), its true mean nu has a Gaussian constraint:

    Q = 2 [nu - n + n ln(n / nu)] + (nu - mu)² / V

The best nu solves nu² + (V - mu) nu - n V = 0. With s = (mu - nu) / V, and since Q is stationary in
nu, dQ/dmu = 2 s and dQ/dV = -s². For V = 0 this is the plain likelihood: nu = mu, s = 1 - n / mu.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .._common import Array
from ..errors import InvalidError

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


class Poisson:
    """Counts in the bins in which `mask` is true."""

    def __init__(self, mask: NDArray[np.bool_]) -> None:
        self._mask = mask

    def compare(self, data: Array, expected: Array,
                variances: Array | None) -> tuple[float, Array, Array | None]:
        """Q, and its derivatives by the expected numbers and by their variances."""
        mask = self._mask
        value, slope = deviance(data * mask, expected * mask,
                                None if variances is None else variances * mask)
        slope *= mask
        return value, 2 * slope, None if variances is None else -slope * slope

    def whiten(self, jacobian: Array, data: Array | None, expected: Array,
               variances: Array | None) -> Array:
        """The Jacobian in units of each bin's error, with the shape (parameters, bins).

        Without data, its square is the Fisher information. With data it guides a minimizer: an
        empty bin has no curvature to hold it back, and one without expectation leads back.
        """
        spread = expected if data is None else np.maximum(expected,
                                                          np.where(data > 0, _FLOOR * data, 1))
        if variances is not None:
            spread = spread + variances
        used = self._mask & (spread > 0)
        weights = used / np.sqrt(np.where(used, spread, 1))
        return np.asarray((jacobian * weights).reshape(len(jacobian), weights.size))

    def count(self, data: Array | None, expected: Array) -> int:
        """The number of fitted bins that have data or an expectation."""
        return int((self._mask & ((expected != 0) | (False if data is None else data > 0))).sum())

    def draw(self, expected: Array, rng: np.random.Generator | None) -> Array:
        """Data for these means: random with a generator, and otherwise the means themselves."""
        if (expected[self._mask] < -1e-12 * expected.max()).any():
            raise InvalidError("data cannot be made where a negative number is expected; mask "
                               "those bins, or widen them")
        means: Array = np.maximum(expected, 0)
        return means if rng is None else rng.poisson(means).astype(np.float64)
