"""The result of a fit: as a table, and as JSON that holds all that its plot needs."""

from __future__ import annotations

import dataclasses
import json
import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._common import Array, write_file
from .._ffi import PathLike
from .._histogram import Axis, Binning
from ..errors import FileError, InvalidError

if TYPE_CHECKING:
    from ._likelihood import Likelihood


@dataclasses.dataclass(frozen=True, eq=False)
class ChannelResult:
    """The bins of a channel at the minimum."""

    name: str
    binning: Binning
    mask: NDArray[np.bool_]
    data: Array
    samples: list[tuple[str, Array]]

    def to_dict(self) -> dict[str, Any]:
        return {"name": self.name, "flow": self.binning.flow,
                "axes": [{"of": axis.name, "edges": axis.edges.tolist()}
                         for axis in self.binning.axes],
                "mask": self.mask.ravel().tolist(), "data": self.data.ravel().tolist(),
                "samples": [{"name": name, "expected": values.ravel().tolist()}
                            for name, values in self.samples]}

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> ChannelResult:
        binning = Binning(tuple(Axis(axis["edges"], axis["of"]) for axis in saved["axes"]),
                          saved["flow"])

        def bins(flat: list[float]) -> Array:
            return np.array(flat, np.float64).reshape(binning.shape)

        return cls(saved["name"], binning, bins(saved["mask"]) != 0, bins(saved["data"]),
                   [(sample["name"], bins(sample["expected"])) for sample in saved["samples"]])


@dataclasses.dataclass(frozen=True, eq=False)
class FitResult:
    """`values` and `errors` are by name; a fixed parameter has the error 0."""

    valid: bool  # whether Minuit converged, with a positive covariance
    minimum: float  # of -2 ln L
    ndof: int
    values: dict[str, float]
    errors: dict[str, float]
    intervals: dict[str, tuple[float, float]]  # Minos's errors, below and above, where valid
    covariance: Array
    channels: list[ChannelResult]
    minuit: Any = None  # not saved

    @classmethod
    def from_minuit(cls, likelihood: Likelihood, minuit: Any) -> FitResult:
        names, x = likelihood.parameters, np.array(minuit.values)
        has_errors = minuit.covariance is not None and np.isfinite(minuit.covariance).all()
        covariance = np.array(minuit.covariance) if has_errors else np.zeros((len(x), len(x)))
        channels = []
        for channel, parts in zip(likelihood.channels, likelihood.contributions(x)):
            assert channel.data is not None
            binning = channel.binning or Binning(tuple(Axis(range(n + 1)) for n in channel.shape))
            named = [(sample.name or f"sample {i + 1}", values)
                     for i, (sample, values) in enumerate(zip(channel.samples, parts))]
            channels.append(ChannelResult(channel.name, binning, channel.mask, channel.data, named))
        return cls(bool(minuit.valid and has_errors and minuit.fmin.has_accurate_covar),
                   minuit.fval, likelihood.ndata - minuit.nfit, dict(zip(names, x.tolist())),
                   dict(zip(names, np.sqrt(covariance.diagonal()).tolist())),
                   {name: (error.lower, error.upper) for name, error in minuit.merrors.items()
                    if error.is_valid}, covariance, channels, minuit)

    def to_dict(self) -> dict[str, Any]:
        return {"valid": self.valid, "minimum": self.minimum, "ndof": self.ndof,
                "parameters": [{"name": name, "value": value, "error": self.errors[name],
                                "minos": self.intervals.get(name)}
                               for name, value in self.values.items()],
                "covariance": self.covariance.tolist(),
                "channels": [channel.to_dict() for channel in self.channels]}

    def save(self, path: PathLike) -> None:
        """As JSON, which `swage plot` draws."""
        write_file(path, (json.dumps(self.to_dict(), allow_nan=False) + "\n").encode())

    @classmethod
    def load(cls, path: PathLike) -> FitResult:
        try:
            with open(path, "rb") as file:
                saved = json.load(file)
            rows = saved["parameters"]
            return cls(saved["valid"], saved["minimum"], saved["ndof"],
                       {row["name"]: float(row["value"]) for row in rows},
                       {row["name"]: float(row["error"]) for row in rows},
                       {row["name"]: (row["minos"][0], row["minos"][1])
                        for row in rows if row["minos"]}, np.array(saved["covariance"], np.float64),
                       [ChannelResult.from_dict(channel) for channel in saved["channels"]])
        except OSError as error:
            raise FileError(f"cannot read {path}: {error.strerror}") from None
        except (LookupError, TypeError, ValueError) as error:
            raise InvalidError(f"{path} is not the result of a fit ({error!r})") from None

    def __str__(self) -> str:
        rows = [["parameter", "value", "error", "Minos" if self.intervals else ""]]
        for name, value in self.values.items():
            error = self.errors[name]
            digits = min(max(2 - math.floor(math.log10(error)), 0), 20) if error else 6
            minos = " ".join(f"{side:+.{digits}f}" for side in self.intervals.get(name, ()))
            shown = f"{error:.{digits}f}" if error else "-"
            rows.append([name, f"{value:.{digits}f}", shown, minos])
        widths = [max(map(len, column)) for column in zip(*rows)]
        lines = ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
                 for row in rows]
        return "\n".join([*lines, "", f"-2 ln L = {self.minimum:.2f} for {self.ndof} degrees of "
                          f"freedom{'' if self.valid else '; the fit is NOT valid'}"])
