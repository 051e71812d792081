"""The bins of a sample as a function of its parameters, built up in layers.

Each layer gives its bins at a point, with functions for their derivatives. It gets these from
the layer below, whose parameters come first in `x`.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import NamedTuple, Optional, Protocol

import numpy as np

from .._common import Array
from .._interpolation import blend
from .._template import Template
from ..errors import InvalidError
from ._formula import Formula


class Bins(NamedTuple):
    """Bins at one point. `variances` is None unless they were asked for and are known."""

    values: Array
    variances: Optional[Array]
    #: The gradient of a function of the bins, from its derivatives by the values and variances.
    gradient: Callable[[Array, Optional[Array]], Array]
    #: The derivatives of the values, with the shape (parameters, *bins).
    jacobian: Callable[[], Array]
    #: The same for the variances, where there are any.
    variances_jacobian: Callable[[], Array]


class Shape(Protocol):
    def at(self, x: Array, with_variances: bool) -> Bins: ...


def quotient(above: Array | float, below: Array) -> Array:
    """0 where there is nothing to divide by."""
    result = np.zeros(below.shape)
    np.divide(above, below, out=result, where=below != 0)
    return result


def _known(bins: Bins) -> Array:
    """The variances of bins that must have them."""
    assert bins.variances is not None
    return bins.variances


class Fixed:
    """Bins without parameters."""

    def __init__(self, values: Array, variances: Array | None) -> None:
        self._values, self._variances = values, variances

    def at(self, x: Array, with_variances: bool) -> Bins:
        no_rows = np.zeros((0, *self._values.shape))
        return Bins(self._values, self._variances if with_variances else None,
                    lambda *_: np.zeros(0), lambda: no_rows, lambda: no_rows)


class Floating:
    """A template."""

    def __init__(self, template: Template) -> None:
        self._template = template

    def at(self, x: Array, with_variances: bool) -> Bins:
        template = self._template
        return Bins(template.values(x),
                    template.variances(x) if with_variances and template.has_variances else None,
                    lambda d_values, d_variances: template.gradient(x, d_values, d_variances),
                    functools.cache(lambda: template.jacobian(x)),
                    lambda: template.variances_jacobian(x))


class CentralErrors:
    """A template whose squared weights are known at zero shifts only.

    A shift changes the weights in a bin much alike, so the bin keeps its relative error. Holding
    the variance instead would reward every shift that lowers the weights.
    """

    def __init__(self, template: Template) -> None:
        self._template = template
        self._is_coefficient = np.array([name.endswith((":re", ":im"))
                                         for name in template.parameters], bool)
        self._constant = None if self._is_coefficient.any() else self._central(0 * template.start)

    def _central(self, x: Array) -> tuple[Array, Array]:
        """At zero shifts: the inverse of the values, and the variances."""
        return quotient(1, self._template.values(x)), self._template.variances(x)

    def at(self, x: Array, with_variances: bool) -> Bins:
        template, center = self._template, x * self._is_coefficient
        plain = Floating(template).at(x, False)
        if not with_variances:
            return plain
        inverse, central = self._constant or self._central(center)
        growth = np.where(inverse == 0, 1, plain.values * inverse)

        def gradient(d_values: Array, d_variances: Array | None) -> Array:
            assert d_variances is not None
            by_values = 2 * d_variances * central * growth * inverse
            result = template.gradient(x, d_values + by_values)
            if not self._constant:
                result += self._is_coefficient * template.gradient(
                    center, -by_values * growth, d_variances * growth ** 2)
            return result

        def variances_jacobian() -> Array:
            by_values = 2 * central * growth * inverse
            rows = by_values * plain.jacobian()
            if not self._constant:
                own = self._is_coefficient
                rows[own] += (growth ** 2 * template.variances_jacobian(center)[own]
                              - by_values * growth * template.jacobian(center)[own])
            return np.asarray(rows)

        return Bins(plain.values, central * growth ** 2, gradient, plain.jacobian,
                    variances_jacobian)


class Joined:
    """The bins of several shapes in one flat list. Each takes the parameters at its `places`."""

    def __init__(self, shapes: Sequence[Shape], places: Sequence[list[int]]) -> None:
        self._shapes, self._places = shapes, places

    def at(self, x: Array, with_variances: bool) -> Bins:
        parts = [shape.at(x[place], with_variances)
                 for shape, place in zip(self._shapes, self._places)]
        ends = np.cumsum([part.values.size for part in parts])
        spans = [slice(end - part.values.size, end) for part, end in zip(parts, ends)]
        variances = [part.variances.ravel() for part in parts if part.variances is not None]

        def gradient(d_values: Array, d_variances: Array | None) -> Array:
            result = np.zeros(len(x))
            for part, place, span in zip(parts, self._places, spans):
                shape = part.values.shape
                result[place] += part.gradient(
                    d_values[span].reshape(shape),
                    None if d_variances is None else d_variances[span].reshape(shape))
            return result

        def join(jacobians: list[Array]) -> Array:
            result = np.zeros((len(x), ends[-1]))
            for rows, place, span in zip(jacobians, self._places, spans):
                result[place, span] = rows.reshape(len(place), span.stop - span.start)
            return result

        return Bins(np.concatenate([part.values.ravel() for part in parts]),
                    np.concatenate(variances) if len(variances) == len(parts) else None,
                    gradient, lambda: join([part.jacobian() for part in parts]),
                    lambda: join([part.variances_jacobian() for part in parts]))


class Varied:
    """A shape with systematic variations, each a pair of histograms for +1 and -1 of a parameter.

    They change each bin by a fraction of `nominal`, so they follow the shape as it floats.
    """

    def __init__(self, shape: Shape, nominal: Array, pairs: Sequence[tuple[Array, Array]]) -> None:
        self._shape = shape
        self._changes = [(up - nominal, down - nominal) for up, down in pairs]
        self._inverse, self._is_empty = quotient(1, nominal), nominal == 0

    def at(self, x: Array, with_variances: bool) -> Bins:
        n = len(x) - len(self._changes)
        base = self._shape.at(x[:n], with_variances)
        changes, slopes = zip(*(blend(alpha, *pair) for alpha, pair in zip(x[n:], self._changes)))
        change = np.sum(changes, axis=0)
        factor = 1 + change * self._inverse
        by_change = base.values * self._inverse + self._is_empty

        def gradient(d_values: Array, d_variances: Array | None) -> Array:
            d_change = d_values * by_change
            if d_variances is not None and base.variances is not None:
                d_change += 2 * d_variances * base.variances * factor * self._inverse
                d_variances = d_variances * factor ** 2
            return np.concatenate([base.gradient(d_values * factor, d_variances),
                                   [np.vdot(d_change, slope) for slope in slopes]])

        return Bins(base.values + change * by_change,
                    None if base.variances is None else base.variances * factor ** 2, gradient,
                    lambda: np.concatenate([base.jacobian() * factor, by_change * slopes]),
                    lambda: np.concatenate([base.variances_jacobian() * factor ** 2,
                                            2 * factor * self._inverse * _known(base) * slopes]))


class UnitSum:
    """A shape divided by its sum, and multiplied by `total`."""

    def __init__(self, shape: Shape, total: float) -> None:
        self._shape, self._total = shape, total

    def at(self, x: Array, with_variances: bool) -> Bins:
        base = self._shape.at(x, with_variances)
        total = float(base.values.sum())
        if total == 0:
            raise InvalidError("a shape adds up to 0 at this point, so it cannot be normalized")
        scale = self._total / total
        values = scale * base.values
        variances = None if base.variances is None else scale ** 2 * base.variances

        def gradient(d_values: Array, d_variances: Array | None) -> Array:
            d_log_scale = np.vdot(d_values, values)
            if d_variances is not None and variances is not None:
                d_log_scale += 2 * np.vdot(d_variances, variances)
                d_variances = scale ** 2 * d_variances
            return base.gradient(scale * d_values - d_log_scale / total, d_variances)

        def by_total(bins: Array) -> Array:
            """The Jacobian of the logarithm of the total, times some bins."""
            return np.asarray(np.multiply.outer(
                base.jacobian().reshape(len(x), -1).sum(axis=1) / total, bins))

        return Bins(values, variances, gradient, lambda: scale * base.jacobian() - by_total(values),
                    lambda: scale ** 2 * (base.variances_jacobian() - 2 * by_total(_known(base))))


class Fluctuated:
    """A shape as another simulation might give it: each bin is off by `pulls` of its error."""

    def __init__(self, shape: Shape, pulls: Array) -> None:
        self._shape, self._pulls = shape, pulls

    def at(self, x: Array, with_variances: bool) -> Bins:
        base = self._shape.at(x, True)
        errors = np.sqrt(np.maximum(_known(base), 0))
        by_variances = quotient(self._pulls / 2, errors)

        def gradient(d_values: Array, d_variances: Array | None) -> Array:
            by_errors = d_values * by_variances
            return base.gradient(d_values,
                                 by_errors if d_variances is None else d_variances + by_errors)

        return Bins(base.values + self._pulls * errors, base.variances if with_variances else None,
                    gradient, lambda: base.jacobian() + by_variances * base.variances_jacobian(),
                    base.variances_jacobian)


class Scaled:
    """A shape times a number and some formulas, whose parameters follow each other in `x`."""

    def __init__(self, shape: Shape, constant: float, formulas: Sequence[Formula]) -> None:
        self._shape, self._constant, self._formulas = shape, constant, formulas
        self._n_names = sum(len(formula.names) for formula in formulas)

    def _scale(self, x: Array) -> tuple[float, Array]:
        scale, slopes = self._constant, np.zeros(0)
        for formula in self._formulas:
            factor, own = formula.at(x[len(slopes):len(slopes) + len(formula.names)])
            scale, slopes = scale * factor, np.concatenate([slopes * factor, scale * own])
        return scale, slopes

    def at(self, x: Array, with_variances: bool) -> Bins:
        n = len(x) - self._n_names
        base = self._shape.at(x[:n], with_variances)
        scale, slopes = self._scale(x[n:])

        def gradient(d_values: Array, d_variances: Array | None) -> Array:
            d_scale, d_squares = np.vdot(d_values, base.values), None
            if d_variances is not None and base.variances is not None:
                d_scale += 2 * scale * np.vdot(d_variances, base.variances)
                d_squares = scale * scale * d_variances
            return np.concatenate([base.gradient(scale * d_values, d_squares), d_scale * slopes])

        return Bins(scale * base.values,
                    None if base.variances is None else scale * scale * base.variances, gradient,
                    lambda: np.concatenate([scale * base.jacobian(),
                                            np.multiply.outer(slopes, base.values)]),
                    lambda: np.concatenate([scale * scale * base.variances_jacobian(),
                                            np.multiply.outer(2 * scale * slopes, _known(base))]))
