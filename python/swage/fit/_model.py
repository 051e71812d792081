"""What is expected in the bins: samples, and the channels that add them up."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._common import Array, finite_array, unknown
from .._histogram import Binning, Histogram
from .._template import Template
from ..errors import InvalidError, MismatchError

Factor = Union[float, str]


class Sample:
    """One contribution to a channel: a shape times a scale.

    The shape is a Template, or a fixed Histogram or array. An array's statistical error can be
    given as `variances`. The scale is a number, the name of a free parameter, or a list of these to
    multiply. It is the yield if the shape adds up to 1, as with `normalization="sum"`.

    Parameters of one name are one parameter of the fit. `rename` gives a template's parameters
    other names, to join or to separate them.
    """

    def __init__(self, shape: Template | Histogram | ArrayLike,
                 scale: Factor | Sequence[Factor] = 1.0, *, name: str = "",
                 variances: ArrayLike | None = None,
                 rename: Mapping[str, str] | None = None) -> None:
        self.template = shape if isinstance(shape, Template) else None
        self.binning: Binning | None = None
        self.name = name
        if isinstance(shape, (Template, Histogram)):
            if variances is not None:
                raise InvalidError("a template or a histogram has its own variances")
            self.binning = shape.binning
            fixed = shape.histogram(shape.start) if isinstance(shape, Template) else shape
            shape, variances = fixed.values(self.binning.flow), fixed.variances(self.binning.flow)
        self._values = np.array(finite_array(shape, "a sample"), ndmin=1)
        self._variances = (None if variances is None
                           else like(self._values, variances, "the variances").copy())
        self.shape = self._values.shape
        self.has_variances = variances is not None
        self.is_normalized = bool(abs(self._values.sum() - 1) < 1e-9)

        factors = list(scale) if isinstance(scale, (list, tuple)) else [scale]
        self.factors = tuple(factor for factor in factors if isinstance(factor, str))
        numbers = [factor for factor in factors if not isinstance(factor, str)]
        self.constant = float(finite_array(numbers, "the scale").prod())

        own = self.template.parameters if self.template else ()
        for old in rename or ():
            if old not in own:
                raise unknown("parameter to rename", old, own)
        #: The template's parameters, then the factors. The methods take their values as `x`.
        self.parameters = (*((rename or {}).get(old, old) for old in own), *self.factors)
        self._n = len(own)

    def _scale(self, x: Array) -> float:
        return self.constant * float(x[self._n:].prod())

    def _scale_gradient(self, x: Array) -> Array:
        factors = x[self._n:]
        return np.array([self.constant * np.delete(factors, i).prod() for i in range(len(factors))])

    def at(self, x: Array, with_variances: bool) -> SampleAt:
        values, variances = self._values, self._variances if with_variances else None
        if self.template and self._n:
            values = self.template.values(x[:self._n])
            variances = None if variances is None else self.template.variances(x[:self._n])
        return SampleAt(self, x, values, variances)


class SampleAt:
    """A sample at one point, which keeps what its derivatives need."""

    def __init__(self, sample: Sample, x: Array, values: Array, variances: Array | None) -> None:
        self._sample, self._x, self._values, self._variances = sample, x, values, variances
        self._template, self._own = sample.template, x[:sample._n]
        self._scale = sample._scale(x)
        self.values = self._scale * values
        self.variances: Array = np.zeros(()) if variances is None else self._scale ** 2 * variances

    def gradient(self, d_values: Array, d_variances: Array) -> Array:
        """Of a function of the bins, from its derivatives by their values and variances."""
        scale, d_scale, d_squares = self._scale, np.vdot(d_values, self._values), None
        if self._variances is not None:
            d_scale += 2 * scale * np.vdot(d_variances, self._variances)
            d_squares = scale ** 2 * d_variances
        own = (self._template.gradient(self._own, scale * d_values, d_squares)
               if self._template and len(self._own) else ())
        return np.concatenate([own, d_scale * self._sample._scale_gradient(self._x)])

    def jacobian(self) -> Array:
        by_factors = np.multiply.outer(self._sample._scale_gradient(self._x), self._values)
        if not self._template:
            return np.asarray(by_factors)
        return np.concatenate([self._scale * self._template.jacobian(self._own), by_factors])


def like(model: NDArray[np.generic], values: ArrayLike, what: str) -> Array:
    """Numbers that are not negative, in the shape of the model or as its flat, row-major list."""
    array = finite_array(values, what)
    if array.shape not in (model.shape, (model.size,)):
        raise MismatchError(f"the shape of {what} is {array.shape}, not {model.shape}")
    if (array < 0).any():
        raise InvalidError(f"there is a negative number in {what}")
    return array.reshape(model.shape)


class Channel:
    """Observed counts, and the samples whose sum is expected.

    `data` has the samples' shape, with their flow bins if they have any. It may be left out, for
    `Likelihood.asimov` and `Likelihood.toy` to make. Only bins in which `mask` is true are fitted.
    """

    def __init__(self, samples: Sequence[Sample], data: ArrayLike | None = None, *, name: str = "",
                 mask: ArrayLike | None = None) -> None:
        if not samples:
            raise InvalidError("a channel needs a sample")
        self.name, self.samples = name, tuple(samples)
        self.shape = samples[0].shape
        binnings = [sample.binning for sample in samples if sample.binning]
        self.binning = binnings[0] if binnings else None
        if any(sample.shape != self.shape for sample in samples):
            raise MismatchError(f"the samples differ in shape: {[s.shape for s in samples]}")
        if any(binning != self.binning for binning in binnings):
            raise MismatchError("the samples differ in their bin edges")
        self.mask = np.ones(self.shape, bool)
        if mask is not None:
            self.mask = like(self.mask, mask, "the mask") != 0
        self.data = None if data is None else like(self.mask, data, "the data").copy()
