"""Templates: a histogram as a function of the parameters that float in a fit."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._common import Array, doubles, real_array
from ._ffi import check, ffi, lib, text
from ._histogram import Binning, Histogram
from ._polynomial import Polynomial, Rational
from .errors import InvalidError

_NULL, _SUM_W, _SUM_W2 = ffi.NULL, lib.SWAGE_SUM_W, lib.SWAGE_SUM_W2
_CENTRAL_ERRORS = lib.SWAGE_HISTOGRAM_CENTRAL_ERRORS
_EXACT_ERRORS = lib.SWAGE_HISTOGRAM_ERRORS | lib.SWAGE_HISTOGRAM_SPECIALIZED_ERRORS


class Template:
    """`Run.template` makes one. It never changes, threads can share it, and it can be pickled.

    `x` has one number for each of `parameters`. With the shape (points, parameters), each result
    gains a leading axis. Results have the histogram's `shape`, which includes any flow bins.
    """

    def __init__(self, pointer: Any) -> None:
        self._template = ffi.gc(pointer, lib.swage_template_free)
        info = lib.swage_template_describe(pointer)
        n = info.n_parameters
        self.name = text(info.histogram.name)
        self.binning = Binning.from_c(info.histogram)
        self.axes = self.binning.axes
        self.shape = self.binning.shape
        self.parameters = tuple(text(info.parameters[i]) for i in range(n))
        self.has_variances = bool(info.has_errors)
        errors = info.histogram.flags & (_CENTRAL_ERRORS | _EXACT_ERRORS)
        #: Whether the variances are those at zero shifts, as with `Errors: central`.
        self.has_central_variances = self.has_variances and errors == _CENTRAL_ERRORS
        #: Whether it is divided by rates or by its sum, and so is no polynomial.
        self.is_normalized = bool(lib.swage_template_is_normalized(pointer))
        #: The parameters' values at the point that the template was made at.
        self.start: Array = np.array([info.start[i] for i in range(n)], np.float64)
        #: The number of simulated events in each bin.
        self.entries: NDArray[np.uint64] = np.frombuffer(
            ffi.buffer(info.counts, 8 * info.histogram.n_bins)[:], np.uint64).reshape(self.shape)
        self.start.flags.writeable = self.entries.flags.writeable = False

    def _points(self, x: ArrayLike, most_axes: int) -> Array:
        points = real_array(x, "x")
        if not 1 <= points.ndim <= most_axes or points.shape[-1] != len(self.parameters):
            raise InvalidError(f"x has the shape {points.shape}, but needs one number for each of "
                               f"the {len(self.parameters)} floating parameters")
        return points

    def _evaluate(self, which: int, x: ArrayLike, derivatives: bool) -> Array:
        points = self._points(x, 2)
        result = np.empty((points.shape if derivatives else points.shape[:-1]) + self.shape)
        outputs = (_NULL, doubles(result)) if derivatives else (doubles(result), _NULL)
        check(lib.swage_template_evaluate(self._template, which, doubles(points),
                                          len(points) if points.ndim == 2 else 1, *outputs))
        return result

    def values(self, x: ArrayLike) -> Array:
        """The sums of weights."""
        return self._evaluate(_SUM_W, x, False)

    def variances(self, x: ArrayLike) -> Array:
        """The sums of squared weights; StateError if the histogram did not keep them."""
        return self._evaluate(_SUM_W2, x, False)

    def jacobian(self, x: ArrayLike) -> Array:
        """The exact derivatives of the values, with the shape (parameters, *bins)."""
        return self._evaluate(_SUM_W, x, True)

    def variances_jacobian(self, x: ArrayLike) -> Array:
        """The same for the variances."""
        return self._evaluate(_SUM_W2, x, True)

    def _vector(self, vector: ArrayLike | None, what: str) -> Array | None:
        array = None if vector is None else real_array(vector, what)
        if array is not None and array.shape != self.shape:
            raise InvalidError(f"{what} has the shape {array.shape}, not {self.shape}")
        return array

    def gradient(self, x: ArrayLike, d_values: ArrayLike | None,
                 d_variances: ArrayLike | None = None) -> Array:
        """The vector-Jacobian product at one point: the gradient of a function of the bins, from
        its derivatives by the values and the variances. It costs about one evaluation for each."""
        point = self._points(x, 1)
        result = np.zeros(len(point))
        check(lib.swage_template_gradient(
            self._template, doubles(point), doubles(self._vector(d_values, "d_values")),
            doubles(self._vector(d_variances, "d_variances")), doubles(result)))
        return result

    def histogram(self, x: ArrayLike) -> Histogram:
        """The values and variances at one point, for plotting."""
        point = self._points(x, 1)
        return Histogram(self.name, self.binning, self.values(point),
                         self.variances(point) if self.has_variances else None, self.entries)

    def polynomial(self, *, variances: bool = False) -> Polynomial:
        """The values, or the variances, as a polynomial in the parameters. A normalized template
        is none: it raises StateError, and has `rational`."""
        result = ffi.new("swage_polynomial **")
        check(lib.swage_template_polynomial(self._template, _SUM_W2 if variances else _SUM_W,
                                            result))
        owner = ffi.gc(result[0], lib.swage_free)
        return Polynomial.from_c(owner, owner, self.parameters, self.shape)

    def rational(self, *, variances: bool = False) -> Rational:
        """The values, or the variances, of any template by numerators and denominators."""
        result = ffi.new("swage_rational **")
        check(lib.swage_template_rational(self._template, _SUM_W2 if variances else _SUM_W, result))
        return Rational.from_c(ffi.gc(result[0], lib.swage_rational_free), self.parameters,
                               self.shape, self.rational() if variances else None)

    def to_bytes(self) -> bytes:
        """With a checksum, and the same on every machine. Unlike a pickle, safe to load."""
        data, size = ffi.new("void **"), ffi.new("size_t *")
        check(lib.swage_template_save(self._template, data, size))
        return bytes(ffi.buffer(ffi.gc(data[0], lib.swage_free), size[0]))

    @classmethod
    def from_bytes(cls, data: bytes) -> Template:
        result, buffer = ffi.new("swage_template **"), ffi.from_buffer(data)
        check(lib.swage_template_load(buffer, len(buffer), result))
        return cls(result[0])

    def __reduce__(self) -> tuple[Any, ...]:
        return self.from_bytes, (self.to_bytes(),)

    def __repr__(self) -> str:
        return f"<Template {self.name!r}: shape {self.shape}, floating {list(self.parameters)}>"
