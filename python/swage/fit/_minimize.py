"""From a likelihood and its settings to the result of a fit.

Newton's method does the work. Minuit takes over where that fails, and finds Minos's errors.
"""

from __future__ import annotations

import functools
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._common import Array, need
from ..errors import InvalidError
from ._newton import TOLERANCE, Mask, Minimum, Problem, confirm, descend, natural_steps
from ._result import FitResult

if TYPE_CHECKING:
    from ._likelihood import Likelihood, Limits, Values

_NUDGE = 0.02
_MINUIT_TOLERANCE = 0.01  # the minimum is found to about 0.005 sigma
_MINUIT_ROUNDS = 3


def _imaginary(likelihood: Likelihood) -> Mask:
    return np.array([name.endswith(":im") for name in likelihood.parameters], bool)


def _check_bins(likelihood: Likelihood, x: Array) -> None:
    for number, (channel, expected, jacobian) in enumerate(zip(
            likelihood.channels, likelihood.expected(x), likelihood.jacobians(x))):
        if channel.data is None or channel.covariance is not None:
            continue
        bare = np.argwhere(channel.mask & (channel.data > 0) & (expected == 0) & ~jacobian.any(0))
        if len(bare):
            raise InvalidError(
                f"channel {channel.name or number} has data in {len(bare)} bins in which nothing "
                f"is expected, such as {bare[0].tolist()}; mask them, widen them, or add a sample")


def _is_idle(likelihood: Likelihood, x: Array) -> Mask:
    return np.asarray(likelihood.evaluate(x).curvature().diagonal() == 0)


def _problem(likelihood: Likelihood, limits: Limits, fixed: Collection[str]) -> Problem:
    n = len(likelihood.parameters)
    problem = Problem(likelihood, np.ones(n, bool), np.full(n, -np.inf), np.full(n, np.inf))
    problem.free[likelihood.indices([fixed] if isinstance(fixed, str) else fixed)] = False
    if not problem.free.any():
        raise InvalidError("no parameter floats")
    for index, (name, (low, high)) in zip(likelihood.indices(limits), limits.items()):
        problem.low[index] = -np.inf if low is None else low
        problem.high[index] = np.inf if high is None else high
        if not problem.low[index] < problem.high[index]:
            raise InvalidError(f"the limits of {name} must increase, not ({low}, {high})")
    return problem


def check_fixed(likelihood: Likelihood, start: Collection[str], fixed: Collection[str]) -> None:
    """A parameter must not be fixed at what is only a guess for its start."""
    for index, name in zip(likelihood.indices(fixed), fixed):
        if likelihood.guessed[index] and name not in start:
            raise InvalidError(f"{name} is fixed, but has no value; give it a Start")


def prepare(likelihood: Likelihood, start: Values, limits: Limits,
            fixed: Collection[str]) -> tuple[Problem, Array]:
    """Checks the settings, and gives the point to start from."""
    problem, names = _problem(likelihood, limits, fixed), likelihood.parameters
    if start is None or isinstance(start, Mapping):
        check_fixed(likelihood, start or (), [names[i] for i in np.flatnonzero(~problem.free)])
    x = likelihood.vector(start).copy()
    inside = np.clip(x, problem.low, problem.high)

    # A parameter that enters by its square has no slope at 0, and would never leave it.
    flat = problem.free & (x == 0) & (_imaginary(likelihood) | _is_idle(likelihood, inside))
    for index in likelihood.indices(start) if isinstance(start, Mapping) else ():
        if inside[index] != x[index] and not flat[index]:
            raise InvalidError(f"{names[index]} starts at {x[index]}, outside its limits")
    x[flat] = np.where(problem.high[flat] > 0, _NUDGE, -_NUDGE)
    x = np.clip(x, problem.low, problem.high)

    _check_bins(likelihood, x)
    if (idle := np.flatnonzero(problem.free & _is_idle(likelihood, x))).size:
        raise InvalidError(f"no bin depends on {names[idle[0]]}; fix it or leave it out")
    return problem, x


def new_minuit(problem: Problem, x: Array, covariance: Array | None = None) -> Any:
    """A Minuit at a point. Its first steps come from the covariance, or else from the Jacobian."""
    likelihood, free = problem.likelihood, problem.free
    curvature = likelihood.evaluate(x).curvature()
    if covariance is not None:
        curvature[np.ix_(free, free)] = 2 * np.linalg.inv(covariance[np.ix_(free, free)])
    steps = natural_steps(x, curvature)
    # Minuit's line search gives up if one parameter is exactly 0 and a later one is at its best.
    x = np.clip(x + 1e-3 * free * np.where(x < problem.high, steps, -steps),
                problem.low, problem.high)
    minuit = need("iminuit", "python3-iminuit").Minuit(likelihood, x, grad=likelihood.grad,
                                                       name=likelihood.parameters)
    minuit.errors = steps
    minuit.limits = list(zip(problem.low, problem.high))
    minuit.fixed = (~free).tolist()
    minuit.tol = _MINUIT_TOLERANCE
    return minuit


def run_minuit(problem: Problem, minimum: Minimum) -> Any:
    """Migrad and Hesse. With many events, Hesse can find that Migrad has stopped too early."""
    minuit = new_minuit(problem, minimum.x, minimum.covariance)
    for _ in range(_MINUIT_ROUNDS):
        if minuit.migrad().hesse().valid:
            break
    return minuit


def _conjugate(problem: Problem, x: Array) -> Array | None:
    flipped = np.where(_imaginary(problem.likelihood) & problem.free, -x, x)
    within = ((problem.low <= flipped) & (flipped <= problem.high)).all()
    return flipped if within and (flipped != x).any() else None


def search(problem: Problem, x: Array) -> Minimum:
    """The minimum near x or near its conjugate, whichever is lower."""
    # While the yields are far off, the shapes would be bent to make up for them.
    scales = problem.free & problem.likelihood.scales
    if scales.any() and (scales != problem.free).any():
        x = descend(problem, x, scales, 1)[0].x
    best = descend(problem, x, problem.free, TOLERANCE)[0]
    if (conjugate := _conjugate(problem, best.x)) is not None:
        mirror = descend(problem, conjugate, problem.free, TOLERANCE)[0]
        if mirror.value < best.value - 10 * TOLERANCE:
            best = mirror
    return confirm(problem, best)


def fit(problem: Problem, x: Array, minos: bool) -> FitResult:
    minimum, minuit = search(problem, x), None
    if minimum.covariance is None and minimum.inseparable is None:
        minuit = run_minuit(problem, minimum)
        problem.calls += minuit.nfcn + minuit.ngrad
        minimum = confirm(problem, problem.evaluate(np.array(minuit.values)))
        if minimum.covariance is None and minimum.inseparable is None:
            return FitResult.from_minuit(problem.likelihood, minuit.minos()
                                         if minos and minuit.valid else minuit)
    if minos and minimum.covariance is not None:
        minuit = run_minuit(problem, minimum)
        if minuit.valid:
            minuit.minos()
    return FitResult.from_minimum(problem, minimum, minuit,
                                  functools.partial(run_minuit, problem, minimum))
