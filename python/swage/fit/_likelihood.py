"""The likelihood of all channels and constraints, as a function of all their parameters."""

from __future__ import annotations

import copy
from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from .._common import Array, finite_array, unknown
from ..errors import InvalidError, MismatchError, StateError
from . import _minimize
from ._model import Channel, SampleAt
from ._poisson import deviance

if TYPE_CHECKING:
    from ._result import FitResult

# One number for each parameter; or some of them by name, with the others at their start.
Values = Union[ArrayLike, Mapping[str, float], None]
Limits = Mapping[str, tuple[Optional[float], Optional[float]]]


class Constraint:
    """A Gaussian constraint on one parameter, or on several, with `sigma` or `covariance`."""

    def __init__(self, names: str | Sequence[str], mean: ArrayLike = 0.0,
                 sigma: ArrayLike | None = None, *, covariance: ArrayLike | None = None) -> None:
        self.names = (names,) if isinstance(names, str) else tuple(names)
        self.mean = self._each(mean, "mean")
        if covariance is None:
            sigmas = self._each(1.0 if sigma is None else sigma, "sigma")
            covariance = np.diag(sigmas * np.abs(sigmas))
        elif sigma is not None:
            raise InvalidError("a constraint has either a sigma or a covariance")
        matrix, n = finite_array(covariance, "the covariance"), len(self.names)
        if matrix.shape != (n, n) or not np.allclose(matrix, matrix.T, rtol=1e-9, atol=0):
            raise InvalidError(f"the covariance must be a symmetric {n} x {n} matrix")
        try:
            self.root: Array = np.linalg.cholesky(matrix)
        except np.linalg.LinAlgError:
            raise InvalidError(f"the constraint on {', '.join(self.names)} needs a positive sigma, "
                               "or a positive definite covariance") from None
        self.whitening: Array = np.linalg.inv(self.root)

    def _each(self, values: ArrayLike, what: str) -> Array:
        array = finite_array(values, f"the {what}")
        if array.shape not in ((), (len(self.names),)):
            raise MismatchError(f"the {what} needs a number for each of {', '.join(self.names)}")
        return np.full(len(self.names), array)


class Likelihood:
    """-2 ln L, relative to the saturated model, so that its minimum is like a chi².

    It is called with one number for each of `parameters`, and `grad` is its exact gradient. With
    `template_errors`, it includes the samples' own statistical error, by Barlow-Beeston lite.
    """

    errordef = 1.0

    def __init__(self, channels: Channel | Sequence[Channel],
                 constraints: Sequence[Constraint] = (), *, template_errors: bool = False) -> None:
        self.channels = (channels,) if isinstance(channels, Channel) else tuple(channels)
        self.constraints = tuple(constraints)
        self.template_errors = template_errors
        samples = [sample for channel in self.channels for sample in channel.samples]
        if not samples:
            raise InvalidError("a likelihood needs a channel")
        if template_errors and not (any(sample.has_variances for sample in samples) and all(
                sample.has_variances for sample in samples if sample.template)):
            raise StateError("the templates' own errors need the sums of squared weights: fill the "
                             "histograms with 'Errors: true'")
        names = [name for sample in samples for name in sample.parameters]
        self.parameters = tuple(dict.fromkeys(names))
        self._places = [[self.indices(sample.parameters) for sample in channel.samples]
                        for channel in self.channels]
        self._constrained = [self.indices(constraint.names) for constraint in self.constraints]
        #: The templates' own start, and the mean of a constraint. A yield starts at its share of
        #: the data, and any other factor at 1.
        self.start = self._start()

    def _start(self) -> Array:
        start = np.ones(len(self.parameters))
        for channel, places in zip(self.channels, self._places):
            for sample, place in zip(channel.samples, places):
                if sample.template:
                    start[place[:len(sample.template.start)]] = sample.template.start
                if (sample.is_normalized and len(sample.factors) == 1 and sample.constant == 1
                        and channel.data is not None):
                    start[place[-1]] = max(channel.data.sum() / len(channel.samples), 1)
        for constraint, place in zip(self.constraints, self._constrained):
            start[place] = constraint.mean
        return start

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

    def _samples(self, x: Array, with_variances: bool) -> list[list[SampleAt]]:
        return [[sample.at(x[place], with_variances)
                 for sample, place in zip(channel.samples, places)]
                for channel, places in zip(self.channels, self._places)]

    def _evaluate(self, x: Array, gradient: Array | None) -> float:
        total = 0.0
        for channel, places, samples in zip(self.channels, self._places,
                                            self._samples(x, self.template_errors)):
            if channel.data is None:
                raise StateError("a channel has no data; give it some, or use asimov() or toy()")
            mask, variance, zeros = channel.mask, None, np.zeros(channel.shape)
            if self.template_errors:  # rounding can leave a sum of squares just below 0
                variance = np.maximum(sum((part.variances for part in samples), zeros) * mask, 0)
            expected = sum((part.values for part in samples), zeros)
            value, slope = deviance(channel.data * mask, expected * mask, variance)
            total += value
            if gradient is not None:
                slope *= mask
                d_values, d_variances = 2 * slope, -slope * slope
                for sample, place in zip(samples, places):
                    np.add.at(gradient, place, sample.gradient(d_values, d_variances))
        for constraint, place in zip(self.constraints, self._constrained):
            pulls = constraint.whitening @ (x[place] - constraint.mean)
            total += float(pulls @ pulls)
            if gradient is not None:
                np.add.at(gradient, place, 2 * pulls @ constraint.whitening)
        return total

    def __call__(self, x: Values) -> float:
        return self._evaluate(self.vector(x), None)

    def grad(self, x: Values) -> Array:
        gradient = np.zeros(len(self.parameters))
        self._evaluate(self.vector(x), gradient)
        return gradient

    def contributions(self, x: Values = None) -> list[list[Array]]:
        """What is expected of each sample of each channel."""
        return [[sample.values for sample in samples]
                for samples in self._samples(self.vector(x), False)]

    def expected(self, x: Values = None) -> list[Array]:
        """What is expected in each channel."""
        return [np.sum(parts, axis=0) for parts in self.contributions(x)]

    def jacobians(self, x: Values = None) -> list[Array]:
        """The derivatives of `expected`, each with the shape (parameters, *bins)."""
        result = [np.zeros((len(self.parameters), *channel.shape)) for channel in self.channels]
        for jacobian, places, samples in zip(result, self._places,
                                             self._samples(self.vector(x), False)):
            for sample, place in zip(samples, places):
                for index, row in zip(place, sample.jacobian()):
                    jacobian[index] += row
        return result

    def information(self, x: Values = None) -> Array:
        """The Fisher information, without the templates' own errors. Its inverse is the covariance
        that a fit can expect."""
        result = np.zeros((len(self.parameters),) * 2)
        for channel, expected, jacobian in zip(self.channels, self.expected(x), self.jacobians(x)):
            used = channel.mask & (expected > 0)
            result += jacobian[:, used] / expected[used] @ jacobian[:, used].T
        for constraint, place in zip(self.constraints, self._constrained):
            result[np.ix_(place, place)] += constraint.whitening.T @ constraint.whitening
        return result

    @property
    def ndata(self) -> int:
        """The number of constraints, and of fitted bins that have data or an expectation."""
        n = sum(len(constraint.names) for constraint in self.constraints)
        for channel, expected in zip(self.channels, self.expected()):
            seen = False if channel.data is None else channel.data > 0
            n += int((channel.mask & ((expected != 0) | seen)).sum())
        return n

    def _with(self, data: list[Array], means: list[Array]) -> Likelihood:
        channels = [Channel(old.samples, counts, name=old.name, mask=old.mask)
                    for old, counts in zip(self.channels, data)]
        constraints = [copy.copy(constraint) for constraint in self.constraints]
        for constraint, mean in zip(constraints, means):
            constraint.mean = mean
        return Likelihood(channels, constraints, template_errors=self.template_errors)

    def _means(self, x: Array) -> list[Array]:
        means = self.expected(x)
        if any((mean[channel.mask] < -1e-12 * mean.max()).any()
               for channel, mean in zip(self.channels, means)):
            raise InvalidError("data cannot be made where a negative number is expected; mask "
                               "those bins, or widen them")
        return [np.maximum(mean, 0) for mean in means]

    def asimov(self, truth: Values = None) -> Likelihood:
        """The same model, with the expected numbers as data and the constraints at the truth."""
        x = self.vector(truth)
        return self._with(self._means(x), [x[place] for place in self._constrained])

    def toy(self, truth: Values = None, rng: np.random.Generator | int | None = None) -> Likelihood:
        """The same model, with Poisson data and the constraints' means drawn around the truth."""
        x, generator = self.vector(truth), np.random.default_rng(rng)
        return self._with([generator.poisson(mean).astype(np.float64) for mean in self._means(x)],
                          [x[place] + constraint.root @ generator.standard_normal(len(place))
                           for constraint, place in zip(self.constraints, self._constrained)])

    def minuit(self, start: Values = None, *, limits: Limits | None = None,
               fixed: Collection[str] = ()) -> Any:
        """An iminuit.Minuit with the gradient, names and first steps, which has not run yet."""
        return _minimize.prepare(self, start, limits or {}, fixed)

    def fit(self, start: Values = None, *, limits: Limits | None = None,
            fixed: Collection[str] = (), minos: bool = False) -> FitResult:
        """Runs Migrad and Hesse. Check the result's `valid`.

        Observables often hardly tell coefficients from their complex conjugates, so the minimum
        near the conjugate point is tried too, and the lower one is kept.
        """
        return _minimize.fit(self, self.minuit(start, limits=limits, fixed=fixed), minos)
