"""Channels: data, the samples that are expected in them, and how the two are compared."""

from __future__ import annotations

import copy
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._common import Array, finite_array, place
from .._histogram import Histogram
from .._log import warn
from ..errors import InvalidError, MismatchError
from ._contents import check_axes, contents_of, like
from ._poisson import Poisson
from ._sample import Sample

# Eigenvalues of a correlation matrix, as fractions of the largest.
_ZERO, _DOUBTFUL = 1e-11, 1e-6


class ChiSquared:
    """Bins with a covariance. Directions in which it has no variance are left out, as when
    several projections of the same events must have the same sum."""

    def __init__(self, covariance: ArrayLike, mask: NDArray[np.bool_], rank: int | None) -> None:
        self.covariance = matrix = finite_array(covariance, "the covariance").copy()
        if matrix.shape != (mask.size, mask.size):
            raise MismatchError(f"the shape of the covariance is {matrix.shape}, but {mask.size} "
                                f"bins need {(mask.size, mask.size)}")
        if (matrix.diagonal() < 0).any():
            raise InvalidError("the covariance has a negative number on its diagonal")
        errors = np.sqrt(matrix.diagonal())
        if (np.abs(matrix - matrix.T) > 1e-6 * np.outer(errors, errors)).any():
            raise InvalidError("the covariance is not symmetric")
        used = mask.ravel() & (errors > 0)
        if not used.any():
            raise InvalidError("the covariance is 0 in all fitted bins")
        errors = errors[used]
        sizes, directions = np.linalg.eigh(matrix[np.ix_(used, used)] / np.outer(errors, errors))
        self.rank = _checked_rank(sizes[::-1] / sizes[-1], rank)
        widths, directions = np.sqrt(sizes[-self.rank:]), directions[:, -self.rank:]
        self._whitening, self._root = np.zeros((2, self.rank, mask.size))
        self._whitening[:, used] = (directions / widths).T / errors
        self._root[:, used] = (directions * widths).T * errors

    def compare(self, data: Array, expected: Array,
                variances: Array | None) -> tuple[float, Array, Array | None]:
        pulls = self._whitening @ (expected - data).ravel()
        return float(pulls @ pulls), (2 * pulls @ self._whitening).reshape(data.shape), None

    def whiten(self, jacobian: Array, data: Array | None, expected: Array,
               variances: Array | None) -> Array:
        return np.asarray(jacobian.reshape(len(jacobian), -1) @ self._whitening.T)

    def count(self, data: Array | None, expected: Array) -> int:
        return self.rank

    def draw(self, expected: Array, rng: np.random.Generator | None) -> Array:
        if rng is None:
            return expected
        return np.asarray(
            expected + (rng.standard_normal(self.rank) @ self._root).reshape(expected.shape))


def _checked_rank(sizes: Array, rank: int | None) -> int:
    """`sizes` are the eigenvalues, falling from 1."""
    positive = int((sizes > _ZERO).sum())
    if rank is not None:
        if not 1 <= rank <= positive:
            raise InvalidError(f"the rank cannot be {rank}: the covariance has {positive} positive "
                               "eigenvalues")
        return rank
    advice = "if it is singular and its numbers were rounded, give its rank"
    if sizes[-1] < -_ZERO:
        raise InvalidError(f"the covariance has a negative eigenvalue, {sizes[-1]:.1e} of the "
                           f"largest; {advice}")
    if sizes[positive - 1] < _DOUBTFUL:
        warn(f"the covariance has an eigenvalue of only {sizes[positive - 1]:.1e} of the largest; "
             f"{advice}")
    return positive


class Channel:
    """Observed counts, and the samples whose sum is expected.

    `data` is a histogram, or an array in the samples' shape with their flow bins if they have any.
    It may be left out, for `Likelihood.asimov` and `Likelihood.toy` to make. Only bins in which
    `mask` is true are fitted.

    With a `covariance` of the flat, row-major bins, the data are a measured spectrum, and the
    channel adds a chi² in place of Poisson terms. The covariance may be singular. If rounding has
    hidden that, `rank` says how many of its largest eigenvalues count.
    """

    def __init__(self, samples: Sequence[Sample], data: Histogram | ArrayLike | None = None, *,
                 name: str = "", mask: ArrayLike | None = None,
                 covariance: ArrayLike | None = None, rank: int | None = None) -> None:
        if not samples:
            raise InvalidError("a channel needs a sample")
        self.name, self.samples = name, tuple(samples)
        self.shape = samples[0].shape
        binned = sorted((sample for sample in samples if sample.binning),
                        key=lambda sample: not sample.has_template)
        self.binning = binned[0].binning if binned else None
        for sample in binned[1:]:
            if sample.binning and self.binning and len(sample.shape) == len(binned[0].shape):
                self._check_sample(sample)
        if any(sample.shape != self.shape for sample in samples):
            raise MismatchError(f"the samples differ in shape: {[s.shape for s in samples]}")
        self.mask = np.ones(self.shape, bool)
        if mask is not None:
            self.mask = like(self.mask, mask, "the mask") != 0
        if covariance is None and rank is not None:
            raise InvalidError("a rank needs a covariance")
        self.statistic: Poisson | ChiSquared = (
            Poisson(self.mask) if covariance is None else ChiSquared(covariance, self.mask, rank))
        self.covariance: Array | None = getattr(self.statistic, "covariance", None)
        self.data: Array | None = None
        if data is not None:
            self.data = like(self.mask, contents_of(data, self.binning, "the data").values,
                             "the data", signed=covariance is not None).copy()

    def _check_sample(self, sample: Sample) -> None:
        assert sample.binning and self.binning
        same_shape = all(other.shape == self.shape for other in self.samples)
        with place(f"the samples differ in {'their bins' if same_shape else 'shape'}: "
                   f"{sample.name or 'sample ' + str(self.samples.index(sample) + 1)}"):
            check_axes(sample.binning, self.binning)

    def replaced(self, data: Array | None, rng: np.random.Generator | None) -> Channel:
        """With other data. A generator draws the samples within their statistical errors."""
        channel = copy.copy(self)
        channel.data = data
        channel.samples = tuple(sample.fluctuated(rng if self.covariance is None else None)
                                for sample in self.samples)
        return channel
