"""A template as plain arrays, for other libraries to evaluate."""

from __future__ import annotations

import dataclasses
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._common import Array, real_array
from ._ffi import ffi
from .errors import InvalidError


def _view(owner: Any, pointer: Any, dtype: Any, shape: tuple[int, ...]) -> NDArray[Any]:
    """The library's memory as an array, which keeps its owner alive."""
    kept = [owner]
    memory = ffi.gc(ffi.cast("char *", pointer), lambda _: kept.clear())
    size = math.prod(shape) * np.dtype(dtype).itemsize
    return np.frombuffer(ffi.buffer(memory, size), dtype).reshape(shape)


@dataclasses.dataclass(frozen=True, eq=False)
class Polynomial:
    """The sum over m of `coefficients[m]` times the product of `x ** exponents[m]`.

    `exponents` has the shape (monomials, parameters), and `coefficients` (monomials, *bins). The
    monomials are sorted by their degree. Calling it evaluates it at `x`.
    """

    parameters: tuple[str, ...]
    exponents: NDArray[np.int64]
    coefficients: Array

    @classmethod
    def from_c(cls, owner: Any, polynomial: Any, parameters: tuple[str, ...],
               shape: tuple[int, ...]) -> Polynomial:
        n = polynomial.n_monomials
        exponents = _view(owner, polynomial.exponents, np.uint32, (n, len(parameters)))
        return cls(parameters, exponents.astype(np.int64),
                   _view(owner, polynomial.coefficients, np.float64, (n, *shape)))

    @property
    def factors(self) -> NDArray[np.int64]:
        """Each monomial as places in the list (1, *x), with the shape (monomials, degree).

        `concatenate([ones(1), x])[factors].prod(axis=1)` gives the monomials without a power,
        whose derivative at 0 some libraries take for NaN.
        """
        degrees = self.exponents.sum(axis=1)
        places = np.zeros((len(degrees), degrees.max(initial=1)), np.int64)
        for row, exponents, degree in zip(places, self.exponents, degrees):
            row[:degree] = np.repeat(np.arange(1, len(exponents) + 1), exponents)
        return places

    def __call__(self, x: ArrayLike) -> Array:
        point = real_array(x, "x")
        if point.shape != (len(self.parameters),):
            raise InvalidError(f"x has the shape {point.shape}, but needs one number for each of "
                               f"the {len(self.parameters)} floating parameters")
        return np.asarray(np.tensordot((point ** self.exponents).prod(axis=1),
                                       self.coefficients, 1))


@dataclasses.dataclass(frozen=True, eq=False)
class Fraction:
    """The events that are normalized by the same rates. Each denominator gives one number, and
    their product is the new rates over the old ones."""

    numerator: Polynomial
    denominators: tuple[Polynomial, ...]


@dataclasses.dataclass(frozen=True, eq=False)
class Rational:
    """The sum over `fractions` of each numerator over the product of its denominators. With
    `unit_sum`, that is then divided by its own sum over the bins. Calling it evaluates it at `x`.

    Variances are divided by the squares of the numbers that divide `of_values`.
    """

    parameters: tuple[str, ...]
    shape: tuple[int, ...]
    fractions: tuple[Fraction, ...]
    unit_sum: bool
    of_values: Rational | None = None  # for variances only

    @classmethod
    def from_c(cls, rational: Any, parameters: tuple[str, ...], shape: tuple[int, ...],
               of_values: Rational | None) -> Rational:
        fractions = tuple(
            Fraction(Polynomial.from_c(rational, fraction.numerator, parameters, shape),
                     tuple(Polynomial.from_c(rational, denominator, parameters, ())
                           for denominator in fraction.denominators[0:fraction.n_denominators]))
            for fraction in rational.fractions[0:rational.n_fractions])
        return cls(parameters, shape, fractions, bool(rational.unit_sum), of_values)

    def _add_fractions(self, x: ArrayLike) -> Array:
        total, power = np.zeros(self.shape), 2 if self.of_values else 1
        for fraction in self.fractions:
            rates = math.prod(float(denominator(x)) for denominator in fraction.denominators)
            if not rates > 0:
                raise InvalidError("a rate is 0 at this point, so it cannot normalize")
            total += fraction.numerator(x) / rates ** power
        return total

    def __call__(self, x: ArrayLike) -> Array:
        sums = self._add_fractions(x)
        if not self.unit_sum:
            return sums
        total = float(self.of_values._add_fractions(x).sum() ** 2 if self.of_values else sums.sum())
        if total == 0:
            raise InvalidError("the sum is 0 at this point, so it cannot normalize")
        return sums / total
