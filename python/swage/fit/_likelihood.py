"""The likelihood of all channels and constraints, as a function of all their parameters."""

from __future__ import annotations

import contextlib
import copy
from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from .._common import Array, finite_array, place, unknown
from .._log import warn
from ..errors import InvalidError, StateError
from . import _minimize, _studies
from ._channel import Channel
from ._constraint import Constraint
from ._formula import Formula, operands
from ._sample import Sample
from ._shapes import Bins

if TYPE_CHECKING:
    from ._result import FitResult

# One number for each parameter; or some of them by name, with the others at their start.
Values = Union[ArrayLike, Mapping[str, float], None]
Limits = Mapping[str, tuple[Optional[float], Optional[float]]]


def _usable_start(formula: Formula) -> float:
    """A value for all parameters of a scale at which it is positive, as 1 is not for 1 - f."""
    for start in 1.0, 0.5, 0.1:
        with contextlib.suppress(InvalidError):
            if formula.at(np.full(len(formula.names), start))[0] > 0:
                return start
    return 1.0


class _ChannelAt:
    """The samples of a channel at one point, and their sums."""

    def __init__(self, channel: Channel, places: list[list[int]], x: Array,
                 with_variances: bool) -> None:
        self.channel, self._places, self._n = channel, places, len(x)
        with_variances = with_variances and channel.covariance is None
        self.samples: list[Bins] = [sample.at(x[own], with_variances)
                                    for sample, own in zip(channel.samples, places)]
        zeros = np.zeros(channel.shape)
        self.expected: Array = sum((part.values for part in self.samples), zeros)
        self.variances: Array | None = None
        if with_variances:  # rounding can leave a sum of squares just below 0
            self.variances = np.maximum(sum((part.variances for part in self.samples
                                             if part.variances is not None), zeros), 0)

    def gradient(self, d_values: Array, d_variances: Array | None) -> Array:
        result = np.zeros(self._n)
        for sample, own in zip(self.samples, self._places):
            np.add.at(result, own, sample.gradient(d_values, d_variances))
        return result

    def jacobian(self) -> Array:
        result = np.zeros((self._n, *self.channel.shape))
        for sample, own in zip(self.samples, self._places):
            for index, row in zip(own, sample.jacobian()):
                result[index] += row
        return result

    def information(self, data: Array | None) -> Array:
        rows = self.channel.statistic.whiten(self.jacobian(), data, self.expected, self.variances)
        return np.asarray(rows @ rows.T)


class Evaluation:
    """The likelihood at one point. Its derivatives are computed when they are asked for."""

    def __init__(self, likelihood: Likelihood, x: Array) -> None:
        self.x, self._likelihood = x, likelihood
        self._channels = likelihood._at(x, likelihood.template_errors)
        self._slopes = []
        self.value: float = 0.0
        for at in self._channels:
            if at.channel.data is None:
                raise StateError("a channel has no data; give it some, or use asimov() or toy()")
            value, d_values, d_variances = at.channel.statistic.compare(
                at.channel.data, at.expected, at.variances)
            self.value += value
            self._slopes.append((d_values, d_variances))
        self._pulls = [constraint.whitening @ (x[own] - constraint.mean)
                       for constraint, own in likelihood._constrained]
        self.value += sum(float(pulls @ pulls) for pulls in self._pulls)

    def gradient(self) -> Array:
        result = np.zeros(len(self.x))
        for at, slopes in zip(self._channels, self._slopes):
            result += at.gradient(*slopes)
        for (constraint, own), pulls in zip(self._likelihood._constrained, self._pulls):
            np.add.at(result, own, 2 * pulls @ constraint.whitening)
        return result

    def curvature(self) -> Array:
        """The second derivatives that the exact Jacobian leads one to expect."""
        return 2 * sum((at.information(at.channel.data) for at in self._channels),
                       self._likelihood._prior_information())


class Likelihood:
    """-2 ln L, relative to the saturated model, so that its minimum is like a chi².

    It is called with one number for each of `parameters`, and `grad` is its exact gradient. With
    `template_errors`, it includes the samples' own statistical error, by Barlow-Beeston lite.
    `derived` maps names to formulas in the parameters, which each fit reports with their errors.
    """

    errordef = 1.0

    def __init__(self, channels: Channel | Sequence[Channel],
                 constraints: Sequence[Constraint] = (), *, template_errors: bool = False,
                 derived: Mapping[str, str | Formula] | None = None) -> None:
        self.channels = (channels,) if isinstance(channels, Channel) else tuple(channels)
        self.template_errors = template_errors
        samples = [sample for channel in self.channels for sample in channel.samples]
        if not samples:
            raise InvalidError("a likelihood needs a channel")
        if template_errors:
            self._check_variances()
        self.parameters = tuple(dict.fromkeys(name for sample in samples
                                              for name in sample.parameters))
        self._check_names()
        constrained = {name for constraint in constraints for name in constraint.names}
        systematics = dict.fromkeys(name for sample in samples for name in sample.systematics)
        self.constraints = (*constraints, *(Constraint(name) for name in systematics
                                            if name not in constrained))
        self._places = [[self.indices(sample.parameters) for sample in channel.samples]
                        for channel in self.channels]
        self._constrained = [(constraint, self.indices(constraint.names))
                             for constraint in self.constraints]
        self.derived: dict[str, Formula] = {}
        for name, formula in (derived or {}).items():
            self._derive(name, formula)
        self._choose_start()

    def _check_variances(self) -> None:
        samples = [sample for channel in self.channels if channel.covariance is None
                   for sample in channel.samples]
        if any(channel.covariance is not None for channel in self.channels):
            warn("a channel with a covariance leaves out the templates' own errors; add them to "
                 "its covariance")
        if samples and not (any(sample.has_variances for sample in samples) and all(
                sample.has_variances for sample in samples if sample.has_template)):
            raise StateError("the templates' own errors need the sums of squared weights: fill the "
                             "histograms with 'Errors: true' or 'Errors: central'")

    def _check_names(self) -> None:
        for name in self.parameters:
            pieces = operands(name)
            if len(pieces) > 1 and ":" not in name and set(pieces) <= set(self.parameters):
                raise InvalidError(f"'{name}' is the name of a parameter, but reads as a formula "
                                   "in other parameters; give it another name, or write the "
                                   "formula with spaces")

    def _derive(self, name: str, formula: str | Formula) -> None:
        with place(f"the derived result {name}"):
            if name in self.parameters:
                raise InvalidError("a parameter has that name; define it before it is used")
            if isinstance(formula, str):
                formula = Formula(formula, self.parameters, self.derived)
            self.indices(formula.names)
            self.derived[name] = formula

    def _start_scale(self, channel: Channel, sample: Sample, own: list[int]) -> None:
        """`own` has the places of the names in the sample's scale."""
        is_product = all(isinstance(formula.tree, str) for formula in sample.formulas)
        if not is_product or (sample.is_normalized and sample.constant == 1):
            self.guessed[own] = True
        if (is_product and sample.is_normalized and len(own) == 1 and sample.constant == 1
                and channel.data is not None):
            self.start[own] = max(channel.data.sum() / len(channel.samples), 1)
        for formula in sample.formulas:
            if (start := _usable_start(formula)) != 1:
                self.start[self.indices(formula.names)] = start

    def _choose_start(self) -> None:
        #: The templates' own start, and the mean of a constraint. A yield starts at its share of
        #: the data, and any other factor at 1, or lower if its formula is not positive there.
        self.start = np.ones(len(self.parameters))
        #: Which starts are mere guesses, and which parameters act on scales alone.
        self.guessed, self.scales = np.zeros_like(self.start, bool), np.ones_like(self.start, bool)
        samples = [(channel, sample, own) for channel, places in zip(self.channels, self._places)
                   for sample, own in zip(channel.samples, places)]
        for channel, sample, own in samples:
            self._start_scale(channel, sample, own[len(sample.start):])
        for _, sample, own in samples:
            of_shape = own[:len(sample.start)]
            self.start[of_shape] = sample.start
            self.guessed[of_shape] = self.scales[of_shape] = False
        for constraint, own in self._constrained:
            self.start[own], self.guessed[own] = constraint.mean, False

    def indices(self, names: Collection[str]) -> list[int]:
        """The places of these parameters."""
        for name in names:
            if name not in self.parameters:
                raise unknown("parameter of the fit", name, self.parameters)
        return [self.parameters.index(name) for name in names]

    def vector(self, x: Values) -> Array:
        """One number for each parameter."""
        if x is None or isinstance(x, Mapping):
            vector = self.start.copy()
            if x:
                vector[self.indices(x)] = finite_array(list(x.values()), "the values")
            return vector
        vector = finite_array(x, "x")
        if vector.shape != self.start.shape:
            raise InvalidError(f"x needs one number for each of {', '.join(self.parameters)}")
        return vector

    def _at(self, x: Values, with_variances: bool) -> list[_ChannelAt]:
        vector = self.vector(x)
        return [_ChannelAt(channel, places, vector, with_variances)
                for channel, places in zip(self.channels, self._places)]

    def evaluate(self, x: Values) -> Evaluation:
        """The value, with what its derivatives need."""
        return Evaluation(self, self.vector(x))

    def __call__(self, x: Values) -> float:
        return self.evaluate(x).value

    def grad(self, x: Values) -> Array:
        return self.evaluate(x).gradient()

    def contributions(self, x: Values = None) -> list[list[Array]]:
        """What is expected of each sample of each channel."""
        return [[sample.values for sample in at.samples] for at in self._at(x, False)]

    def expected(self, x: Values = None) -> list[Array]:
        """What is expected in each channel."""
        return [at.expected for at in self._at(x, False)]

    def variances(self, x: Values = None) -> list[Array | None]:
        """The templates' own variance in each channel, or None where the fit leaves it out."""
        return [at.variances for at in self._at(x, self.template_errors)]

    def jacobians(self, x: Values = None) -> list[Array]:
        """The derivatives of `expected`, each with the shape (parameters, *bins)."""
        return [at.jacobian() for at in self._at(x, False)]

    def _prior_information(self) -> Array:
        result = np.zeros((len(self.parameters),) * 2)
        for constraint, own in self._constrained:
            result[np.ix_(own, own)] += constraint.whitening.T @ constraint.whitening
        return result

    def information(self, x: Values = None) -> Array:
        """The Fisher information, without the templates' own errors. Its inverse is the covariance
        that a fit can expect."""
        return sum((at.information(None) for at in self._at(x, False)), self._prior_information())

    @property
    def ndata(self) -> int:
        """The number of constraints and of fitted bins that have data or an expectation. A channel
        with a covariance counts by its rank."""
        return self.count_data(None)

    def count_data(self, x: Values) -> int:
        """`ndata`, with the expectation at a point."""
        return (sum(len(constraint.names) for constraint in self.constraints)
                + sum(channel.statistic.count(channel.data, expected)
                      for channel, expected in zip(self.channels, self.expected(x))))

    def _with_new_data(self, truth: Values, rng: np.random.Generator | None) -> Likelihood:
        x, new = self.vector(truth), copy.copy(self)
        new.channels = tuple(channel.replaced(None, None) for channel in self.channels)
        data = [channel.statistic.draw(expected, rng)
                for channel, expected in zip(new.channels, new.expected(x))]
        new._constrained = [(copy.copy(constraint), own) for constraint, own in self._constrained]
        for constraint, own in new._constrained:
            constraint.mean = x[own] + (0 if rng is None
                                        else constraint.root @ rng.standard_normal(len(own)))
        new.constraints = tuple(constraint for constraint, _ in new._constrained)
        new.channels = tuple(channel.replaced(counts, rng if self.template_errors else None)
                             for channel, counts in zip(self.channels, data))
        new._choose_start()
        return new

    def asimov(self, truth: Values = None) -> Likelihood:
        """The same model, with the expected numbers as data and the constraints at the truth."""
        return self._with_new_data(truth, None)

    def toy(self, truth: Values = None, rng: np.random.Generator | int | None = None) -> Likelihood:
        """The same model, with the data and the constraints' means drawn around the truth. With
        `template_errors`, the samples are drawn within their errors too."""
        return self._with_new_data(truth, np.random.default_rng(rng))

    def minuit(self, start: Values = None, *, limits: Limits | None = None,
               fixed: Collection[str] = ()) -> Any:
        """An iminuit.Minuit with the gradient, names and first steps, which has not run yet."""
        return _minimize.new_minuit(*_minimize.prepare(self, start, limits or {}, fixed))

    def fit(self, start: Values = None, *, limits: Limits | None = None,
            fixed: Collection[str] = (), minos: bool = False) -> FitResult:
        """Finds the minimum near the start, and its covariance. Check the result's `valid`.

        Observables often hardly tell coefficients from their complex conjugates, so the minimum
        near the conjugate point is tried too, and the lower one is kept.
        """
        return _minimize.fit(*_minimize.prepare(self, start, limits or {}, fixed), minos)

    def scan(self, grids: Mapping[str, ArrayLike], start: Values = None, *,
             limits: Limits | None = None, fixed: Collection[str] = ()) -> _studies.Scan:
        """The profile likelihood on a grid: one parameter for a curve, and two for contours. All
        others are fitted at each point."""
        return _studies.scan(self, grids, start, limits or {}, fixed)

    def toys(self, truth: Values, n: int, *, seed: int | None = None,
             limits: Limits | None = None, fixed: Collection[str] = (),
             processes: int | None = None) -> _studies.Toys:
        """Draws and fits n toys, by default on all processors. Each fit starts at the truth. The
        result depends on the seed, and not on the number of processes."""
        return _studies.toys(self, self.vector(truth), n, seed, limits or {}, fixed, processes)
