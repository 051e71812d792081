"""Minimizing a likelihood with iminuit."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import Array, need
from ..errors import InvalidError
from ._result import FitResult

if TYPE_CHECKING:
    from ._likelihood import Likelihood, Limits, Values

_NUDGE = 0.02
_TOLERANCE = 0.01  # the minimum is found to about 0.005 sigma


def _imaginary(likelihood: Likelihood) -> Any:
    return np.array([name.endswith(":im") for name in likelihood.parameters], bool)


def _check_bins(likelihood: Likelihood, x: Array) -> None:
    for number, (channel, expected, jacobian) in enumerate(zip(
            likelihood.channels, likelihood.expected(x), likelihood.jacobians(x))):
        if channel.data is None:
            continue
        bare = np.argwhere(channel.mask & (channel.data > 0) & (expected == 0) & ~jacobian.any(0))
        if len(bare):
            raise InvalidError(
                f"channel {channel.name or number} has data in {len(bare)} bins in which nothing "
                f"is expected, such as {bare[0].tolist()}; mask them, widen them, or add a sample")


def prepare(likelihood: Likelihood, start: Values, limits: Limits, fixed: Collection[str]) -> Any:
    iminuit, names = need("iminuit", "python3-iminuit"), likelihood.parameters
    free = np.ones(len(names), bool)
    free[likelihood.indices([fixed] if isinstance(fixed, str) else fixed)] = False
    if not free.any():
        raise InvalidError("no parameter floats")
    bounds = np.full((len(names), 2), [-np.inf, np.inf])
    for index, (low, high) in zip(likelihood.indices(limits), limits.values()):
        bounds[index] = -np.inf if low is None else low, np.inf if high is None else high
        if not bounds[index, 0] < bounds[index, 1]:
            raise InvalidError(f"the limits of {names[index]} must increase, not ({low}, {high})")

    # A parameter that enters by its square has no slope at 0, and would never leave it.
    x = likelihood.vector(start).copy()
    flat = free & (x == 0) & (_imaginary(likelihood) | (likelihood.information(x).diagonal() == 0))
    x[flat] = np.where(bounds[flat, 1] > 0, _NUDGE, -_NUDGE)
    outside = np.clip(x, *bounds.T) != x
    for index in likelihood.indices(start) if isinstance(start, Mapping) else ():
        if outside[index] and not flat[index]:
            raise InvalidError(f"{names[index]} starts at {x[index]}, outside its limits")
    x = np.clip(x, *bounds.T)

    _check_bins(likelihood, x)
    information = likelihood.information(x).diagonal()
    if (idle := np.flatnonzero(free & (information == 0))).size:
        raise InvalidError(f"no bin depends on {names[idle[0]]}; fix it or leave it out")
    steps = np.minimum(1 / np.sqrt(np.where(free, information, 1)), np.maximum(0.1, np.abs(x)))
    # Minuit's line search gives up if one parameter is exactly 0 and a later one is at its best.
    x = np.clip(x + 1e-3 * free * np.where(x < bounds[:, 1], steps, -steps), *bounds.T)

    minuit = iminuit.Minuit(likelihood, x, grad=likelihood.grad, name=names)
    minuit.errors = steps
    minuit.limits = bounds.tolist()
    minuit.fixed = (~free).tolist()
    minuit.tol = _TOLERANCE
    return minuit


def fit(likelihood: Likelihood, minuit: Any, minos: bool) -> FitResult:
    minuit.migrad()
    flipped = _imaginary(likelihood) & ~np.array(minuit.fixed, bool)
    conjugate = np.where(flipped, -1, 1) * np.array(minuit.values)
    if flipped.any() and all(low <= value <= high
                             for value, (low, high) in zip(conjugate, minuit.limits)):
        mirror = likelihood.minuit(conjugate, limits=dict(zip(minuit.parameters, minuit.limits)),
                                   fixed=[name for name in minuit.parameters if minuit.fixed[name]])
        mirror.migrad()
        if mirror.valid and (mirror.fval < minuit.fval - minuit.fmin.edm or not minuit.valid):
            minuit = mirror
    minuit.hesse()
    if minos and minuit.valid:
        minuit.minos()
    return FitResult.from_minuit(likelihood, minuit)
