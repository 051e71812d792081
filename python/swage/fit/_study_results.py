"""The results of scans and of toys."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common import Array
from ..errors import InvalidError
from ._table import aligned, decimals


def _to_json(array: Array) -> Any:
    """JSON has null in place of NaN."""
    cells = array.astype(object)
    cells[np.isnan(array)] = None
    return cells.tolist()


@dataclasses.dataclass(frozen=True, eq=False)
class Scan:
    """The profile of -2 ln L above its minimum, with one axis for each of `names`. It is NaN where
    a fit has failed."""

    names: tuple[str, ...]
    grids: tuple[Array, ...]
    heights: Array

    def intervals(self, height: float = 1.0) -> list[tuple[float | None, float | None]]:
        """Where a scan of one parameter is below a height: 1 for 68%, and 3.84 for 95%. An end is
        None if it lies beyond the grid."""
        if len(self.names) != 1:
            raise InvalidError("only a scan of one parameter has intervals")
        known = ~np.isnan(self.heights)
        # The root of a parabola is straight, so it is what is interpolated.
        x, excess = self.grids[0][known], np.sqrt(self.heights[known]) - np.sqrt(height)
        inside = excess < 0
        ends: list[float | None] = [
            float(x[i] + (x[i + 1] - x[i]) * excess[i] / (excess[i] - excess[i + 1]))
            for i in np.flatnonzero(inside[:-1] != inside[1:])]
        ends = [None] * int(inside[:1].sum()) + ends + [None] * int(inside[-1:].sum())
        return list(zip(ends[::2], ends[1::2]))

    def to_dict(self) -> dict[str, Any]:
        return {"names": list(self.names), "grids": [grid.tolist() for grid in self.grids],
                "heights": _to_json(self.heights)}

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> Scan:
        grids = tuple(np.array(grid, np.float64) for grid in saved["grids"])
        return cls(tuple(saved["names"]), grids,
                   np.array(saved["heights"], np.float64).reshape([len(grid) for grid in grids]))

    def __str__(self) -> str:
        if len(self.names) > 1:
            return (f"contours of {' and '.join(self.names)}: {self.heights.size} points, for the "
                    "plot and the saved result")
        digits, lines = decimals(float(np.ptp(self.grids[0])) / 6), []
        for level, height in ("68%", 1.0), ("95%", 3.841459):
            spans = [" to ".join("beyond the scan" if end is None else f"{end:.{digits}f}"
                                 for end in ends) for ends in self.intervals(height)]
            lines.append(f"  {level}: {', and '.join(spans) or 'no point of the scan'}")
        return "\n".join([f"scan of {self.names[0]}", *lines])


@dataclasses.dataclass(frozen=True, eq=False)
class Toys:
    """Fits of toys. Each array has an entry for each toy, which is NaN if its fit is not valid.
    The dicts have the parameters and the derived results."""

    truth: dict[str, float]
    minima: Array
    values: dict[str, Array]
    errors: dict[str, Array]

    @property
    def valid(self) -> NDArray[np.bool_]:
        return np.asarray(~np.isnan(self.minima))

    @property
    def pulls(self) -> dict[str, Array]:
        """(value - truth) / error in the valid toys, for all that floats."""
        valid = self.valid
        return {name: (self.values[name][valid] - truth) / self.errors[name][valid]
                for name, truth in self.truth.items()
                if valid.any() and (self.errors[name][valid] > 0).all()}

    def p_value(self, minimum: float) -> float:
        """The fraction of the valid toys that fit no better than this minimum of -2 ln L."""
        if not self.valid.any():
            raise InvalidError("no toy has a valid fit")
        return float(np.mean(self.minima[self.valid] >= minimum))

    def to_dict(self) -> dict[str, Any]:
        return {"minima": _to_json(self.minima),
                "parameters": [{"name": name, "truth": truth, "values": _to_json(self.values[name]),
                                "errors": _to_json(self.errors[name])}
                               for name, truth in self.truth.items()]}

    @classmethod
    def from_dict(cls, saved: dict[str, Any]) -> Toys:
        rows = saved["parameters"]
        return cls({row["name"]: float(row["truth"]) for row in rows},
                   np.array(saved["minima"], np.float64),
                   {row["name"]: np.array(row["values"], np.float64) for row in rows},
                   {row["name"]: np.array(row["errors"], np.float64) for row in rows})

    def __str__(self) -> str:
        n = int(self.valid.sum())
        heading = f"{n} of {len(self.minima)} toys are valid"
        if n < 2:
            return heading
        rows = [["parameter", "truth", "mean", "spread", "pull mean", "pull width"]]
        for name, pulls in self.pulls.items():
            values = self.values[name][self.valid]
            spread, width = values.std(ddof=1), pulls.std(ddof=1)
            rows.append([name, *(f"{number:.{decimals(spread)}f}"
                                 for number in (self.truth[name], values.mean(), spread)),
                         f"{pulls.mean():+.2f} +- {width / n ** 0.5:.2f}",
                         f"{width:.2f} +- {width / (2 * n - 2) ** 0.5:.2f}"])
        return f"{heading}\n{aligned(rows)}"
