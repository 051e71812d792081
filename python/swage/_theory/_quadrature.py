"""Rules for integrating a semileptonic rate over q² and over angles. Each gives nodes, weights."""

from __future__ import annotations

import functools
import math

import numpy as np

from .._common import Array

Rule = tuple[Array, Array]

# Panels in ln q², from the top. They widen downwards, where ever less is left.
_PANELS = (1, 2, 3, 4, 6, 8, 8)


@functools.lru_cache(maxsize=None)
def _legendre(n: int) -> Rule:
    k = np.arange(1.0, n)
    nodes, vectors = np.linalg.eigh(np.diag(k / np.sqrt(4 * k * k - 1), -1))
    return nodes, 2 * vectors[0] ** 2


def gauss(low: float, high: float, n: int) -> Rule:
    nodes, weights = _legendre(n)
    return (high + low) / 2 + (high - low) / 2 * nodes, (high - low) / 2 * weights


def join(rules: list[Rule]) -> Rule:
    return (np.concatenate([np.empty(0), *(nodes for nodes, _ in rules)]),
            np.concatenate([np.empty(0), *(weights for _, weights in rules)]))


def in_q2(low: float, high: float, least: float, most: float, fewest: int) -> Rule:
    """For the part of a bin that lies in the physical range, from `least` to `most`.

    In the upper half, q² = most - u² takes away the square root at zero recoil. In the lower one,
    ln q² resolves the powers of the lepton's mass over q². A narrow bin gets `fewest` nodes.
    """
    low, high, middle = max(low, least), min(high, most), (least + most) / 2
    split = high if high < (3 * most + least) / 4 else min(max(low, middle), high)
    rules = []
    if split < high:
        near, far = math.sqrt(most - high), math.sqrt(most - split)
        u, weights = gauss(near, far, fewest + int(16 * (far - near) / math.sqrt(most - middle)))
        rules.append((most - u * u, 2 * u * weights))
    top = math.log(split) if low < split else -math.inf
    bottom = math.log(low) if low > 0 else -math.inf
    for width in _PANELS:
        if top > bottom:
            x, weights = gauss(max(top - width, bottom), top,
                               fewest + int(4 * min(top - bottom, 1)))
            rules.append((np.exp(x), np.exp(x) * weights))
        top -= width
    return join(rules)


def in_angle(low: float, high: float, is_polar: bool) -> Rule:
    """Three nodes that are exact for sines and cosines of the angle and of its double. A polar
    angle has the measure d cos θ.

    With x = tan(half the distance from the middle), such a function is a polynomial of degree 4
    over (1 + x²)², so this is Gauss's rule for the measure divided by (1 + x²)².
    """
    middle = (low + high) / 2
    if high - low > 2 * math.pi - 1e-9:
        return middle + 2 * math.pi / 3 * np.arange(-1.0, 2), np.full(3, (high - low) / 3)
    angles, weights = gauss(low, high, 24)
    x = np.tan((angles - middle) / 2)
    measure = weights * (np.sin(angles) if is_polar else 1) / (1 + x * x) ** 2
    powers = np.vander(x / math.tan(min(high - middle, math.pi / 2) / 2), 3, increasing=True)
    orthonormal = np.linalg.qr(np.sqrt(measure)[:, None] * powers)[0]
    nodes, vectors = np.linalg.eigh(orthonormal.T @ (x[:, None] * orthonormal))
    return middle + 2 * np.arctan(nodes), measure.sum() * (vectors[0] * (1 + nodes * nodes)) ** 2
