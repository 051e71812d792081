"""The test itself.

Each real decay is hidden among candidates that have its masses and are otherwise random. If the
model is right, the chance that a candidate is the real one is its share of the model's density
over all of them. So the mean and the covariance of any function of the real decays are known
exactly, with no error from the number of candidates.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from .._common import Array

# Below this many decays the statistic is compared with toys, and above with the chi-square law.
_FEW_DECAYS, _TOYS = 500, 1999


def _legendre(x: Array) -> tuple[Array, Array]:
    """The polynomials of second and third degree."""
    return 1.5 * x * x - 0.5, (2.5 * x * x - 1.5) * x


def moments(v: Mapping[str, Array]) -> dict[str, list[Array]]:
    """The functions whose means are compared, under the variable that each adds. They are the
    angular functions of the decay, and their slopes in q2."""
    x, lepton = 2 * v["q2_fraction"] - 1, v["cos_theta_l"]
    lepton2, across = _legendre(lepton)[0], np.sqrt(1 - lepton ** 2)
    found = {"q2": [x, *_legendre(x)], "cos_theta_l": [lepton, lepton2, x * lepton, x * lepton2]}
    if "chi" in v:
        hadron = v["cos_theta_v"]
        hadron2, sine = _legendre(hadron)[0], np.sqrt(1 - hadron ** 2)
        mixed = hadron * sine * across * np.cos(v["chi"])
        found["cos_theta_v"] = [hadron2, hadron2 ** 2, x * hadron2, lepton * hadron2,
                                lepton2 * hadron2]
        found["chi"] = [(sine * across) ** 2 * np.cos(2 * v["chi"]), mixed, lepton * mixed]
    if "phi_h" in v:
        along = v["cos_theta_h"]
        transverse = np.sqrt(1 - along ** 2) * np.cos(v["phi_h"])
        found["cos_theta_h"] = [along, x * along, lepton * along]
        found["phi_h"] = [across * transverse, lepton * across * transverse]
    # The rank of the model's own density notices what the angles above cannot, such as the spin
    # correlation of a tau that decays to three pions.
    found["density"] = [v["rank"]]
    return found


def chi_square_tail(value: float, freedom: int) -> float:
    """The chance of a larger value, from the finite series of the incomplete gamma function."""
    if freedom == 0 or value <= 0:
        return 1.0
    half, odd = value / 2, freedom % 2
    powers = (k + odd / 2 for k in range(freedom // 2))
    terms = sum(math.exp(a * math.log(half) - half - math.lgamma(a + 1)) for a in powers)
    return min(1.0, terms + odd * math.erfc(math.sqrt(half)))


def combined(p_values: list[float]) -> float:
    """Fisher's combination of independent tests."""
    return chi_square_tail(-2 * sum(math.log(max(p, 1e-300)) for p in p_values), 2 * len(p_values))


class Comparison:
    """`functions` is [decay][candidate][function], and `chances` [decay][candidate]."""

    def __init__(self, functions: Array, chances: Array, random: np.random.Generator) -> None:
        centred = functions - np.einsum("dc,dcf->df", chances, functions)[:, None]
        weighted = (np.sqrt(chances)[..., None] * centred).reshape(-1, functions.shape[-1])
        self._covariance = (weighted.T @ weighted).astype(float)
        self._excess = centred[:, 0].sum(axis=0, dtype=float)
        self._toys = None
        if len(chances) < _FEW_DECAYS:
            self._toys = np.zeros((_TOYS, functions.shape[-1]))
            for own, cumulative in zip(centred, np.cumsum(chances, axis=1)):
                self._toys += own[np.searchsorted(cumulative[:-1], random.random(_TOYS))]

    def p_value(self, which: slice = slice(None)) -> float:
        """Of some of the functions, or of all together."""
        variances, axes = np.linalg.eigh(self._covariance[which, which])
        kept = variances > 1e-5 * variances.max(initial=0)
        whiten = axes[:, kept] / np.sqrt(variances[kept])
        statistic = float(((self._excess[which] @ whiten) ** 2).sum())
        if self._toys is None:
            return chi_square_tail(statistic, int(kept.sum()))
        larger = ((self._toys[:, which] @ whiten) ** 2).sum(axis=1) >= statistic * (1 - 1e-6)
        return float(1 + larger.sum()) / (1 + _TOYS)
