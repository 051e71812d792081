"""Bins that come from outside, and the checks that they are the bins of the templates."""

from __future__ import annotations

from typing import Any, NamedTuple, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._common import Array, finite_array
from .._histogram import Axis, Binning, Histogram
from .._log import warn
from .._template import Template
from ..errors import InvalidError, MismatchError

_OBSERVABLES = ("w", "q2", "e_l", "m2_miss", "cos_theta_l", "cos_theta_v", "chi", "chi_signed")
_UNNAMED = ("xaxis", "yaxis", "zaxis", *(f"axis{i}" for i in range(17)))


class Contents(NamedTuple):
    """`binning` is None for a bare array."""

    values: Array
    variances: Optional[Array] = None
    binning: Optional[Binning] = None


class GivenAxis(NamedTuple):
    """An axis as a file or another library describes it."""

    name: str
    edges: Array
    underflow: bool = False
    overflow: bool = False


def _bare(name: str) -> str:
    """What is compared of a name. Spreadsheets change the case of headings."""
    name = name.lower()
    return "" if name in _UNNAMED else name.removeprefix("truth:").removeprefix("column:")


def _check_names(given: list[str], wanted: list[str]) -> None:
    """An axis that both have must be in the same place. Other names can differ for good reasons,
    as between the columns of two ntuples, unless both are Swage's own."""
    message = f"the axes are ({', '.join(given)}), but the templates have ({', '.join(wanted)})"
    ours, theirs = list(map(_bare, wanted)), list(map(_bare, given))
    differing = [(a, b) for a, b in zip(theirs, ours) if a != b]
    if any(a and a in ours or b and b in theirs for a, b in differing):
        raise MismatchError(f"{message}; put the axes in the same order")
    if any(a in _OBSERVABLES and b in _OBSERVABLES for a, b in differing):
        raise MismatchError(message)
    if any(a and b for a, b in differing):
        warn(f"{message}; they are taken to be the same")


def check_axes(given: Binning, wanted: Binning) -> None:
    """MismatchError, unless the axes agree in their names and edges."""
    if len(given.axes) != len(wanted.axes):
        raise MismatchError(f"its bin edges are for {len(given.axes)} axes, and the templates have "
                            f"{len(wanted.axes)}")
    _check_names([axis.name for axis in given.axes], [axis.name for axis in wanted.axes])
    for theirs, ours in zip(given.axes, wanted.axes):
        if len(theirs) != len(ours) or not np.allclose(theirs.edges, ours.edges, rtol=0,
                                                       atol=1e-6 * ours.widths.min()):
            shown = [np.array2string(axis.edges, threshold=12, separator=", ", max_line_width=999)
                     for axis in (theirs, ours)]
            raise MismatchError(f"its bin edges in {ours.name} are {shown[0]}, but those of the "
                                f"templates are {shown[1]}")


def on_axes(axes: list[GivenAxis], values: Array, variances: Array | None,
            wanted: Binning | None) -> Contents:
    """Contents in the wanted binning, from arrays with the flow bins that the axes declare."""
    shape = tuple(len(axis.edges) - 1 + axis.underflow + axis.overflow for axis in axes)
    for array in values, variances:
        if array is not None and array.shape != shape:
            raise InvalidError(f"its axes have the shape {shape}, but its contents {array.shape}")
    flows = {flow for axis in axes for flow in (axis.underflow, axis.overflow)}
    given = Binning(tuple(Axis(axis.edges, axis.name) for axis in axes), flows == {True})
    if not wanted:
        return Contents(values, variances, given if len(flows) == 1 else None)
    check_axes(given, wanted)
    if wanted.flow and not given.flow:
        raise MismatchError("the templates have under- and overflow bins, which it lacks")
    kept = tuple(slice(None) if wanted.flow else slice(axis.underflow, size - axis.overflow)
                 for axis, size in zip(axes, shape))
    return Contents(values[kept], None if variances is None else variances[kept], wanted)


def _from_plottable(histogram: Any, wanted: Binning | None, what: str) -> Contents:
    """A histogram of Swage, hist, boost-histogram or uproot."""
    if str(getattr(histogram.kind, "value", histogram.kind)) != "COUNT":
        raise InvalidError(f"{what} is a profile, which holds means and not counts")
    own = isinstance(histogram, Histogram) and histogram.binning.flow
    flow = wanted.flow and (own or not isinstance(histogram, Histogram)) if wanted else own
    axes = []
    for axis in histogram.axes:
        bins = list(axis)
        edges = ([*(low for low, _ in bins), bins[-1][1]] if np.ndim(bins[0])
                 else range(len(bins) + 1))
        axes.append(GivenAxis(getattr(axis, "name", ""), np.array(edges, np.float64), flow, flow))
    options = {"flow": True} if flow else {}
    variances = histogram.variances(**options)
    return on_axes(axes, finite_array(histogram.values(**options), what),
                   None if variances is None else finite_array(variances, what), wanted)


def contents_of(given: Any, wanted: Binning | None, what: str) -> Contents:
    """Of an array, a histogram, or a template at its start. Axes must be the wanted ones."""
    if isinstance(given, Contents):
        if wanted and given.binning:
            check_axes(given.binning, wanted)
        return given
    if isinstance(given, Template):
        given = given.histogram(given.start)
    if hasattr(given, "axes") and hasattr(given, "kind"):
        return _from_plottable(given, wanted, what)
    return Contents(np.array(finite_array(given, what), ndmin=1))


def like(model: NDArray[np.generic], values: ArrayLike, what: str, signed: bool = False) -> Array:
    """Numbers in the shape of the model, or as its flat, row-major list."""
    array = finite_array(values, what)
    if array.shape not in (model.shape, (model.size,)):
        raise MismatchError(f"the shape of {what} is {array.shape}, not {model.shape}")
    if not signed and (array < 0).any():
        raise InvalidError(f"there is a negative number in {what}")
    return array.reshape(model.shape)
