"""Newton's method within limits, damped as by Levenberg and Marquardt.

The exact Jacobian gives the curvature that the likelihood is expected to have, and that leads to
the minimum in a few steps. Differences of the exact gradient then give the true curvature, which
confirms the minimum and is the inverse of its covariance.
"""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from .._common import Array
from ..errors import InvalidError

if TYPE_CHECKING:
    from ._likelihood import Evaluation, Likelihood

Mask = NDArray[np.bool_]

# By how much -2 ln L may be expected to fall further: 1e-6 is a thousandth of an error.
TOLERANCE = 1e-6
_NEAR = 1e-3  # from this close, the curvature need not be computed again
_MOST_STEPS, _MOST_CURVATURES = 30, 12
_DIFFERENCE = 1e-3  # of a parameter's step
_SINGULAR = 1e-11  # an eigenvalue of a curvature that has 1 on its diagonal


@dataclasses.dataclass
class Problem:
    """A likelihood, its limits and which parameters float. It counts its evaluations."""

    likelihood: Likelihood
    free: Mask
    low: Array
    high: Array
    calls: int = 0

    def evaluate(self, x: Array) -> Evaluation:
        self.calls += 1
        return self.likelihood.evaluate(x)

    def at_limits(self, x: Array) -> Mask:
        return np.asarray(self.free & ((x <= self.low) | (x >= self.high)))


@dataclasses.dataclass
class Minimum:
    """Where a search has ended. `covariance` is None unless that is a confirmed minimum."""

    x: Array
    value: float
    covariance: Array | None = None
    #: Parameters that can move together at no cost, if that is what prevents a covariance.
    inseparable: Mask | None = None


def natural_steps(x: Array, curvature: Array) -> Array:
    """Each parameter's error while the others are held, but no more than its own size or 0.1."""
    errors = np.sqrt(2 / np.maximum(np.abs(curvature.diagonal()), 1e-300))
    return np.asarray(np.minimum(errors, np.maximum(0.1, np.abs(x))))


class _Parabola:
    """The likelihood near a point, in the parameters that no limit holds back."""

    def __init__(self, problem: Problem, free: Mask, x: Array, gradient: Array,
                 curvature: Array) -> None:
        self._problem, self._x, self._gradient, self._curvature = problem, x, gradient, curvature
        self._steps = natural_steps(x, curvature)
        self._decompose(free & ~self._blocked(-gradient))
        #: How far the likelihood is expected to fall.
        self.gain = -float(gradient @ self._step(0)) / 2
        self.is_convex = bool((self._sizes > 0).all())
        self.moving = self._moving
        while (blocked := self._blocked(self._step(0))).any():
            self._decompose(self._moving & ~blocked)

    def _blocked(self, direction: Array) -> Mask:
        return np.asarray((self._x <= self._problem.low) & (direction < 0)
                          | (self._x >= self._problem.high) & (direction > 0))

    def _decompose(self, moving: Mask) -> None:
        steps = self._steps[moving]
        self._moving = moving
        self._sizes, directions = np.linalg.eigh(
            self._curvature[np.ix_(moving, moving)] * np.outer(steps, steps))
        self._directions = np.zeros((len(steps), len(self._x)))
        self._directions[:, moving] = directions.T * steps

    def _step(self, damping: float) -> Array:
        floor = _SINGULAR * np.abs(self._sizes).max(initial=1e-200)
        lengths = -(self._directions @ self._gradient) / (np.abs(self._sizes) + damping + floor)
        # Where the likelihood curves downward, as on a saddle, there may be no slope to follow.
        falling = self._sizes < -floor
        lengths[falling] += np.copysign(1 / (1 + damping), lengths[falling])
        return np.asarray(lengths @ self._directions)

    def trial(self, damping: float) -> tuple[Array, float]:
        """The next point, and how far the likelihood is expected to fall to it."""
        x = np.clip(self._x + self._step(damping), self._problem.low, self._problem.high)
        step = x - self._x
        return x, -float(step @ (self._gradient + self._curvature @ step / 2))


def _dampings(first: float) -> Iterator[float]:
    yield first
    while first < 1e8:
        first = max(10 * first, 1e-3)
        yield first


def _advance(problem: Problem, here: Evaluation, parabola: _Parabola,
             damping: float) -> tuple[Evaluation, float] | None:
    """A lower point and the damping for the next step, or None if there is none."""
    for damping in _dampings(damping):
        x, expected = parabola.trial(damping)
        try:
            with np.errstate(over="ignore", invalid="ignore"):
                there = problem.evaluate(x)
        except InvalidError:  # a formula or a template has no value there
            continue
        if there.value < here.value:
            if here.value - there.value < expected / 4:
                return there, max(3 * damping, 1e-3)
            return there, damping / 10 if damping > 1e-5 else 0
    return None


def descend(problem: Problem, x: Array, free: Mask, tolerance: float) -> tuple[Evaluation, bool]:
    """Follows the expected curvature. Returns the last point, and whether it is within the
    tolerance of a minimum."""
    here, damping = problem.evaluate(x), 0.0
    for _ in range(_MOST_STEPS):
        parabola = _Parabola(problem, free, here.x, here.gradient(), here.curvature())
        if parabola.gain < tolerance:
            return here, True
        found = _advance(problem, here, parabola, damping)
        if not found:
            break
        stalls = here.value - found[0].value < tolerance
        here, damping = found
        if stalls:
            break
    return here, False


def true_curvature(problem: Problem, x: Array, steps: Array) -> Array:
    """The second derivatives by the free parameters. The differences stay within the limits."""
    rows = np.zeros((len(x), len(x)))
    for index in np.flatnonzero(problem.free):
        step = np.eye(1, len(x), index)[0] * _DIFFERENCE * steps[index]
        above, below = np.minimum(x + step, problem.high), np.maximum(x - step, problem.low)
        rows[index] = ((problem.evaluate(above).gradient() - problem.evaluate(below).gradient())
                       / (above - below)[index])
    rows[:, ~problem.free] = 0
    return np.asarray((rows + rows.T) / 2)


def _unit_diagonal(curvature: Array, chosen: Mask) -> tuple[Array, Array]:
    """The chosen part with 1 on its diagonal, and what it has been divided by."""
    part = curvature[np.ix_(chosen, chosen)]
    sizes = np.sqrt(np.maximum(np.abs(part.diagonal()), 1e-150))
    return part / np.outer(sizes, sizes), np.outer(sizes, sizes)


def _covariance(curvature: Array, free: Mask) -> Array | None:
    unit, sizes = _unit_diagonal(curvature, free)
    if np.linalg.eigvalsh(unit).min(initial=1) < _SINGULAR:
        return None
    covariance = np.zeros(curvature.shape)
    covariance[np.ix_(free, free)] = 2 * np.linalg.inv(unit) / sizes
    return np.asarray((covariance + covariance.T) / 2)


def _inseparable(expected: Array, curvature: Array, moving: Mask) -> Mask | None:
    """The parameters of a direction along which no bin changes and the likelihood is flat."""
    unit, sizes = _unit_diagonal(expected, moving)
    eigenvalues, directions = np.linalg.eigh(unit)
    true = curvature[np.ix_(moving, moving)] / sizes
    for direction in directions.T[eigenvalues < _SINGULAR / 100]:
        if abs(direction @ true @ direction) < 1e-3:
            result = np.zeros(len(moving), bool)
            result[moving] = np.abs(direction) > 0.01
            return result
    return None


def confirm(problem: Problem, here: Evaluation) -> Minimum:
    """Follows the true curvature to the minimum, and gives the covariance there."""
    damping, free = 0.0, problem.free
    for _ in range(_MOST_CURVATURES):
        expected = here.curvature()
        curvature = true_curvature(problem, here.x, natural_steps(here.x, expected))
        parabola = _Parabola(problem, free, here.x, here.gradient(), curvature)
        if (tied := _inseparable(expected, curvature, parabola.moving)) is not None:
            return Minimum(here.x, here.value, inseparable=tied)
        found = None
        if parabola.gain >= TOLERANCE or not parabola.is_convex:
            found = _advance(problem, here, parabola, damping)
        if found:
            here, damping = found
        if parabola.is_convex and parabola.gain < _NEAR and (
                not found
                or _Parabola(problem, free, here.x, here.gradient(), curvature).gain < TOLERANCE):
            covariance = _covariance(curvature, free)
            if covariance is None and problem.at_limits(here.x).any():
                covariance = _covariance(expected, free)  # beyond a limit it may curve downward
            return Minimum(here.x, here.value, covariance)
        if not found:
            break
    return Minimum(here.x, here.value)
