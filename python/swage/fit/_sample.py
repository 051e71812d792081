"""One contribution to the bins of a channel."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike

from .._common import Array, finite_array, place, unknown
from .._histogram import Binning, Histogram
from .._template import Template
from ..errors import InvalidError
from . import _shapes
from ._contents import contents_of, like
from ._formula import Formula, scale_formula

Factor = Union[float, str, Formula]
Binned = Union[Template, Histogram]


def _shape_of(template: Template) -> _shapes.Shape:
    if not template.parameters:
        variances = template.variances([]) if template.has_variances else None
        return _shapes.Fixed(template.values([]), variances)
    if template.has_central_variances:
        return _shapes.CentralErrors(template)
    return _shapes.Floating(template)


def _adds_up_to_one(values: Array) -> bool:
    return bool(abs(values.sum() - 1) < 1e-9)


class Sample:
    """One contribution to a channel: a shape times a scale.

    The shape is a Template, or a fixed histogram or array. An array's statistical error can be
    given as `variances`. A list of templates or Histograms stands for all their bins in a row.

    The scale is a number, the name of a free parameter, a formula such as "N * (1 - f)", or a list
    of these to multiply. It is the yield if the shape adds up to 1, as with `normalization="sum"`.

    `systematics` maps the name of a parameter to the shapes at +1 and -1 of it. It gets a Gaussian
    constraint of width 1, unless the likelihood has another.

    Parameters of one name are one parameter of the fit. `rename` gives a template's parameters
    other names, to join or to separate them.
    """

    def __init__(self, shape: Binned | Sequence[Binned] | ArrayLike,
                 scale: Factor | Sequence[Factor] = 1.0, *, name: str = "",
                 variances: ArrayLike | None = None, rename: Mapping[str, str] | None = None,
                 systematics: Mapping[str, tuple[Any, Any]] | None = None) -> None:
        self.name = name
        self.template = shape if isinstance(shape, Template) else None
        self.binning: Binning | None = None
        self._start: dict[str, float] = {}
        if isinstance(shape, (list, tuple)) and shape and all(
                isinstance(part, (Template, Histogram)) for part in shape):
            parts = list(shape)
        else:
            parts = [shape]
        self._shape = self._join(parts, variances)
        nominal = self._shape.at(np.array(list(self._start.values())), True)
        self.shape = nominal.values.shape
        self.has_variances = nominal.variances is not None
        self.has_template = any(isinstance(part, Template) for part in parts)
        self.is_normalized = _adds_up_to_one(nominal.values / len(parts))

        for old in rename or ():
            if old not in self._start:
                raise unknown("parameter to rename", old, self._start)
        own = [(rename or {}).get(old, old) for old in self._start]
        self.systematics = tuple(systematics or ())
        if systematics:
            self._vary(nominal.values, systematics, self.is_normalized and all(
                isinstance(part, Template) and part.is_normalized for part in parts))
        #: Where the parameters of the shape start. They come first among `parameters`.
        self.start = np.array([*self._start.values(), *[0.0] * len(self.systematics)])

        factors = list(scale) if isinstance(scale, (list, tuple)) else [scale]
        self.formulas = tuple(scale_formula(factor, own) if isinstance(factor, str) else factor
                              for factor in factors if isinstance(factor, (str, Formula)))
        self.factors = tuple(name for formula in self.formulas for name in formula.names)
        numbers = [factor for factor in factors if not isinstance(factor, (str, Formula))]
        self.constant = float(finite_array(numbers, "the scale").prod())
        #: Those of the template, the systematics and the scale. `at` takes their values as `x`.
        self.parameters = (*own, *self.systematics, *self.factors)
        self._scaled = _shapes.Scaled(self._shape, self.constant, self.formulas)

    def _part(self, part: Any, variances: ArrayLike | None) -> _shapes.Shape:
        if isinstance(part, Template):
            self._start.update(zip(part.parameters, part.start))
            self.binning, shape = part.binning, _shape_of(part)
        else:
            contents = contents_of(part, None, "a sample")
            own = contents.variances if variances is None else variances
            self.binning, shape = contents.binning, _shapes.Fixed(
                contents.values.copy(),
                None if own is None else like(contents.values, own, "the variances").copy())
        if variances is not None and isinstance(part, (Template, Histogram)):
            raise InvalidError("a template or a histogram has its own variances")
        return shape

    def _join(self, parts: list[Any], variances: ArrayLike | None) -> _shapes.Shape:
        shapes = [self._part(part, variances) for part in parts]
        if len(shapes) == 1:
            return shapes[0]
        self.binning, names = None, list(self._start)
        return _shapes.Joined(shapes, [[names.index(name) for name in part.parameters]
                                       if isinstance(part, Template) else [] for part in parts])

    def _vary(self, nominal: Array, systematics: Mapping[str, tuple[Any, Any]],
              keeps_sum: bool) -> None:
        def read(side: Any, what: str) -> Array:
            values = like(nominal, contents_of(side, self.binning, what).values, what, signed=True)
            if keeps_sum and values.sum() <= 0:
                raise InvalidError(f"{what} needs a positive sum")
            return values * float(nominal.sum() / values.sum()) if keeps_sum else values

        pairs = []
        for name, pair in systematics.items():
            with place(f"the systematic {name}"):
                if not isinstance(pair, (list, tuple)) or len(pair) != 2:
                    raise InvalidError("it needs two shapes, up and down")
                pairs.append((read(pair[0], "the shape up"), read(pair[1], "the shape down")))
        self._shape = _shapes.Varied(self._shape, nominal, pairs)
        if keeps_sum:
            self._shape = _shapes.UnitSum(self._shape, float(nominal.sum()))

    def at(self, x: Array, with_variances: bool) -> _shapes.Bins:
        return self._scaled.at(x, with_variances)

    def fluctuated(self, rng: np.random.Generator | None) -> Sample:
        """The sample with each bin drawn within its statistical error; or, without a generator,
        as it was given."""
        sample, shape = copy.copy(self), self._shape
        if rng is not None and self.has_variances:
            shape = _shapes.Fluctuated(shape, rng.standard_normal(self.shape))
        sample._scaled = _shapes.Scaled(shape, self.constant, self.formulas)
        return sample
