"""What is known of some parameters from elsewhere."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._common import Array, finite_array
from ..errors import InvalidError, MismatchError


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
