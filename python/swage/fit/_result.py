"""The result of a fit: as a table, and as JSON that holds all that its plot needs."""

from __future__ import annotations

import dataclasses
import functools
import json
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._common import Array, unknown, write_file
from .._ffi import PathLike
from .._histogram import Axis, Binning
from ..errors import FileError, InvalidError
from ._formula import Formula
from ._newton import Minimum, Problem
from ._study_results import Scan, Toys
from ._table import aligned, decimals

if TYPE_CHECKING:
    from ._likelihood import Likelihood


class Estimate(NamedTuple):
    value: float
    error: float


def _listed(array: Array | None) -> Any:
    return None if array is None else array.ravel().tolist()


@dataclasses.dataclass(frozen=True, eq=False)
class ChannelResult:
    """The bins of a channel at the minimum."""

    name: str
    binning: Binning
    mask: NDArray[np.bool_]
    data: Array
    samples: list[tuple[str, Array]]
    variances: Array | None = None  # the templates' own, if the fit has included them
    covariance: Array | None = None  # of the data, in a chi² channel

    def to_dict(self) -> dict[str, Any]:
        return {"name": self.name, "flow": self.binning.flow,
                "axes": [{"of": axis.name, "edges": axis.edges.tolist()}
                         for axis in self.binning.axes],
                "mask": self.mask.ravel().tolist(), "data": _listed(self.data),
                "samples": [{"name": name, "expected": _listed(values)}
                            for name, values in self.samples],
                "variances": _listed(self.variances), "covariance": _listed(self.covariance)}

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> ChannelResult:
        binning = Binning(tuple(Axis(axis["edges"], axis["of"]) for axis in saved["axes"]),
                          saved["flow"])

        def bins(flat: list[float]) -> Array:
            return np.array(flat, np.float64).reshape(binning.shape)

        variances, covariance = saved.get("variances"), saved.get("covariance")
        return cls(saved["name"], binning, bins(saved["mask"]) != 0, bins(saved["data"]),
                   [(sample["name"], bins(sample["expected"])) for sample in saved["samples"]],
                   None if variances is None else bins(variances),
                   None if covariance is None
                   else np.array(covariance, np.float64).reshape([len(saved["data"])] * 2))


def _channel_results(likelihood: Likelihood, x: Array) -> list[ChannelResult]:
    results = []
    for channel, parts, variances in zip(likelihood.channels, likelihood.contributions(x),
                                         likelihood.variances(x)):
        assert channel.data is not None
        binning = channel.binning or Binning(tuple(Axis(range(n + 1)) for n in channel.shape))
        named = [(sample.name or f"sample {i + 1}", values)
                 for i, (sample, values) in enumerate(zip(channel.samples, parts))]
        results.append(ChannelResult(channel.name, binning, channel.mask, channel.data, named,
                                     variances, channel.covariance))
    return results


def _intervals(minuit: Any) -> dict[str, tuple[float, float]]:
    return {name: (error.lower, error.upper)
            for name, error in (minuit.merrors if minuit else {}).items() if error.is_valid}


def _chi_squared_tail(value: float, ndof: int) -> float:
    """Q(ndof / 2, value / 2), from Q(a + 1, h) = Q(a, h) + h^a exp(-h) / Gamma(a + 1)."""
    half = value / 2
    if half <= 0:
        return 1.0
    orders = np.arange(ndof % 2 / 2, ndof / 2).tolist()
    return min(ndof % 2 * math.erfc(math.sqrt(half)) + sum(
        math.exp(a * math.log(half) - half - math.lgamma(a + 1)) for a in orders), 1.0)


@dataclasses.dataclass(frozen=True, eq=False)
class FitResult:
    """`values` and `errors` are by name; a fixed parameter has the error 0."""

    valid: bool  # whether it is a minimum, with a positive covariance
    minimum: float  # of -2 ln L
    ndof: int
    values: dict[str, float]
    errors: dict[str, float]
    intervals: dict[str, tuple[float, float]]  # Minos's errors, below and above, where valid
    covariance: Array
    channels: list[ChannelResult]
    make_minuit: Callable[[], Any] | None = dataclasses.field(default=None, repr=False)
    derived: dict[str, Estimate] = dataclasses.field(default_factory=dict)
    notes: tuple[str, ...] = ()  # what a user should know, such as why the fit is not valid
    calls: int = 0  # at how many points the minimizer has evaluated the likelihood
    scans: tuple[Scan, ...] = ()
    toys: Toys | None = None

    @functools.cached_property
    def minuit(self) -> Any:
        """An iminuit.Minuit that has run from this minimum. A loaded result has None."""
        return self.make_minuit() if self.make_minuit else None

    @classmethod
    def _at(cls, likelihood: Likelihood, minimum: Minimum, n_free: int, minuit: Any,
            **members: Any) -> FitResult:
        names, x = likelihood.parameters, minimum.x
        covariance = np.zeros([len(x)] * 2) if minimum.covariance is None else minimum.covariance
        result = cls(minimum=minimum.value, ndof=likelihood.count_data(x) - n_free,
                     values=dict(zip(names, x.tolist())),
                     errors=dict(zip(names, np.sqrt(np.abs(covariance.diagonal())).tolist())),
                     intervals=_intervals(minuit), covariance=covariance,
                     channels=_channel_results(likelihood, x), **members)
        result.derived.update((name, result.derive(formula))
                              for name, formula in likelihood.derived.items())
        if minuit:
            result.__dict__["minuit"] = minuit
        return result

    @classmethod
    def from_minimum(cls, problem: Problem, minimum: Minimum, minuit: Any,
                     make_minuit: Callable[[], Any]) -> FitResult:
        names = np.array(problem.likelihood.parameters)
        notes = [f"{name} is at its limit, where its error means little; use Minos or a scan"
                 for name in names[problem.at_limits(minimum.x)]]
        if minimum.inseparable is not None:
            notes.append(f"the bins cannot tell {', '.join(names[minimum.inseparable])} apart; "
                         "fix or constrain one of them")
        return cls._at(problem.likelihood, minimum, int(problem.free.sum()), minuit,
                       valid=minimum.covariance is not None, make_minuit=make_minuit,
                       notes=tuple(notes), calls=problem.calls)

    @classmethod
    def from_minuit(cls, likelihood: Likelihood, minuit: Any) -> FitResult:
        has_errors = minuit.covariance is not None and np.isfinite(minuit.covariance).all()
        minimum = Minimum(np.array(minuit.values), minuit.fval,
                          np.array(minuit.covariance) if has_errors else None)
        return cls._at(likelihood, minimum, minuit.nfit, minuit, calls=minuit.nfcn + minuit.ngrad,
                       valid=bool(minuit.valid and has_errors and minuit.fmin.has_accurate_covar))

    def with_studies(self, scans: tuple[Scan, ...], toys: Toys | None) -> FitResult:
        """The same result with scans and toys, which are then printed, saved and drawn with it."""
        return dataclasses.replace(self, scans=scans, toys=toys)

    def derive(self, formula: str | Formula) -> Estimate:
        """A formula in the parameters, with its error propagated to first order."""
        names = list(self.values)
        if isinstance(formula, str):
            formula = Formula(formula, names)
        for name in formula.names:
            if name not in names:
                raise unknown("parameter of the fit", name, names)
        value, slopes = formula.at(np.array([self.values[name] for name in formula.names]))
        own = [names.index(name) for name in formula.names]
        variance = float(slopes @ self.covariance[own][:, own] @ slopes)
        return Estimate(value, math.sqrt(max(variance, 0)))

    @property
    def correlation(self) -> Array:
        """In the order of `values`. The rows of fixed parameters are 0."""
        errors = np.array([error or np.inf for error in self.errors.values()])
        return np.asarray(np.clip(self.covariance / np.outer(errors, errors), -1, 1))

    @property
    def p_value(self) -> float | None:
        """The goodness of fit, if the minimum follows a chi² distribution. That takes some five
        events in each bin; toys need no such condition. None without degrees of freedom."""
        return _chi_squared_tail(self.minimum, self.ndof) if self.ndof > 0 else None

    def to_dict(self) -> dict[str, Any]:
        return {"valid": self.valid, "minimum": self.minimum, "ndof": self.ndof,
                "p_value": self.p_value, "notes": list(self.notes), "calls": self.calls,
                "parameters": [{"name": name, "value": value, "error": self.errors[name],
                                "minos": self.intervals.get(name)}
                               for name, value in self.values.items()],
                "derived": [{"name": name, **estimate._asdict()}
                            for name, estimate in self.derived.items()],
                "covariance": self.covariance.tolist(), "correlation": self.correlation.tolist(),
                "channels": [channel.to_dict() for channel in self.channels],
                "scans": [scan.to_dict() for scan in self.scans],
                "toys": self.toys and self.toys.to_dict()}

    def save(self, path: PathLike) -> None:
        """As JSON, which `swage plot` draws."""
        write_file(path, (json.dumps(self.to_dict(), allow_nan=False) + "\n").encode())

    @classmethod
    def _from_dict(cls, saved: dict[str, Any]) -> FitResult:
        rows = saved["parameters"]
        return cls(saved["valid"], saved["minimum"], saved["ndof"],
                   {row["name"]: float(row["value"]) for row in rows},
                   {row["name"]: float(row["error"]) for row in rows},
                   {row["name"]: (row["minos"][0], row["minos"][1])
                    for row in rows if row["minos"]},
                   np.array(saved["covariance"], np.float64),
                   [ChannelResult.from_dict(channel) for channel in saved["channels"]],
                   derived={row["name"]: Estimate(float(row["value"]), float(row["error"]))
                            for row in saved.get("derived", ())},
                   notes=tuple(saved.get("notes", ())), calls=saved.get("calls", 0),
                   scans=tuple(map(Scan.from_dict, saved.get("scans", ()))),
                   toys=Toys.from_dict(saved["toys"]) if saved.get("toys") else None)

    @classmethod
    def load(cls, path: PathLike) -> FitResult:
        try:
            with open(path, "rb") as file:
                return cls._from_dict(json.loads(file.read()))
        except OSError as error:
            raise FileError(f"cannot read {path}: {error.strerror}") from None
        except (LookupError, RecursionError, TypeError, ValueError) as error:
            reason = f"it lacks {error}" if isinstance(error, KeyError) else str(error)[:200]
            raise InvalidError(f"{path} is not the result of a fit: {reason}") from None

    def correlation_table(self) -> str:
        """The correlations of the floating parameters, as text."""
        names, matrix = list(self.values), self.correlation
        free = np.flatnonzero(matrix.diagonal())
        return aligned([["correlations", *(str(n + 1) for n in range(len(free)))],
                        *([f"{n + 1} {names[i]}", *(f"{matrix[i, j]:.2f}" for j in free)]
                          for n, i in enumerate(free))])

    def _parameter_table(self) -> str:
        def row(name: str, value: float, error: float) -> list[str]:
            digits = decimals(error)
            return [name, f"{value:.{digits}f}", f"{error:.{digits}f}" if error else "-",
                    " ".join(f"{side:+.{digits}f}" for side in self.intervals.get(name, ()))]

        rows = [["parameter", "value", "error", "Minos" if self.intervals else ""],
                *(row(name, value, self.errors[name]) for name, value in self.values.items())]
        if self.derived:
            rows += [[""] * 4, ["derived", "", "", ""],
                     *(row(name, *estimate) for name, estimate in self.derived.items())]
        return aligned(rows)

    def __str__(self) -> str:
        lines = list(self.notes)
        if self.p_value is not None:
            by_toys = (f", and {self.toys.p_value(self.minimum):.3g} by the toys"
                       if self.toys and self.toys.valid.any() else "")
            lines.append(f"goodness of fit: p = {self.p_value:.3g} by the chi-squared "
                         f"distribution{by_toys}")
        lines.append(f"-2 ln L = {self.minimum:.2f} for {self.ndof} degrees of freedom"
                     f"{'' if self.valid else '; the fit is NOT valid'}")
        studies = [str(study) for study in (*self.scans, self.toys) if study]
        return "\n\n".join([self._parameter_table(), *studies, "\n".join(lines)])
