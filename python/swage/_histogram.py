"""A histogram at one point, with the plottable protocol and the JSON of Scikit-HEP's UHI."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._common import Array, need, unknown
from ._ffi import ffi, lib, text
from .errors import InvalidError


class Traits(NamedTuple):
    circular: bool = False
    discrete: bool = False


class Axis:
    """A sequence of bins, each (low, high), without the under- and overflow."""

    traits = Traits()
    is_regular = False  # for those that an earlier release has pickled

    def __init__(self, edges: ArrayLike, name: str = "", is_regular: bool = False) -> None:
        self.is_regular = is_regular  # it was defined by Bins and Range
        self.edges: Array = np.array(edges, np.float64)
        self.edges.flags.writeable = False
        self.name = name
        self.label = name

    @property
    def centers(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2

    @property
    def widths(self) -> Array:
        return np.diff(self.edges)

    def _uhi_edges(self) -> dict[str, Any]:
        if self.is_regular:
            return {"type": "regular", "lower": float(self.edges[0]),
                    "upper": float(self.edges[-1]), "bins": len(self)}
        return {"type": "variable", "edges": self.edges.tolist()}

    def __len__(self) -> int:
        return len(self.edges) - 1

    def __getitem__(self, index: int) -> tuple[float, float]:
        return float(self.edges[:-1][index]), float(self.edges[1:][index])

    def __iter__(self) -> Iterator[tuple[float, float]]:
        return (self[i] for i in range(len(self)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Axis) and np.array_equal(self.edges, other.edges)

    def __repr__(self) -> str:
        return f"<Axis {self.name!r}: {len(self)} bins from {self.edges[0]} to {self.edges[-1]}>"


@dataclasses.dataclass(frozen=True)
class Binning:
    """With flow, each axis has an underflow bin first and an overflow bin last."""

    axes: tuple[Axis, ...]
    flow: bool = False

    @classmethod
    def from_c(cls, info: Any, run: Any = ffi.NULL) -> Binning:
        """The C `run` that has the histogram knows which axes are regular."""
        axes = tuple(Axis(np.frombuffer(ffi.buffer(axis.edges, 8 * (axis.bins + 1))),
                          axis.of and text(axis.of) or f"axis{index}",
                          bool(lib.swage_is_regular_axis(run, info.name, index)))
                     for index, axis in enumerate(info.axes[0:info.n_axes]))
        return cls(axes, bool(info.flags & lib.SWAGE_HISTOGRAM_FLOW))

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(axis) + 2 * self.flow for axis in self.axes)

    def index(self, axis: int | str) -> int:
        """Of an axis that is given by its name, or counted from 0."""
        names = [known.name for known in self.axes]
        for choices in names, [str(i) for i in range(len(names))]:
            if str(axis) in choices:
                return choices.index(str(axis))
        raise unknown("axis", axis, [name or str(i) for i, name in enumerate(names)])

    def inner(self, array: NDArray[Any]) -> NDArray[Any]:
        """Without the under- and overflow. Further axes may come first."""
        inside: Any = (..., *[slice(1, -1)] * len(self.axes))
        return np.asarray(array[inside]) if self.flow else array

    def project(self, array: NDArray[Any], kept: Sequence[int]) -> NDArray[Any]:
        """Sums over the other axes, with their under- and overflow. Further axes may come first."""
        subscripts: Any = [..., *range(len(self.axes))], [..., *kept]
        return np.asarray(np.einsum(array, *subscripts))

    def spectrum(self, array: Array, axis: int) -> Array:
        """What a plot along one axis shows."""
        return Binning((self.axes[axis],), self.flow).inner(self.project(array, [axis]))


class Histogram:
    """The sums of weights and of squared weights in each bin. `Run.histogram` makes one.

    With `flow=True`, each axis has its underflow bin first and its overflow bin last; they are 0 if
    the histogram was filled without them.
    """

    kind = "COUNT"

    def __init__(self, name: str, binning: Binning, sum_w: Array, sum_w2: Array | None,
                 entries: NDArray[np.uint64]) -> None:
        self.name = name
        self.binning = binning
        self.axes = binning.axes
        self._sum_w, self._sum_w2, self._entries = sum_w, sum_w2, entries

    def _view(self, array: NDArray[Any], flow: bool) -> NDArray[Any]:
        if flow and not self.binning.flow:
            return np.pad(array, 1)
        return np.array(array if flow else self.binning.inner(array))

    def values(self, flow: bool = False) -> Array:
        """The sums of weights."""
        return self._view(self._sum_w, flow)

    def variances(self, flow: bool = False) -> Array | None:
        """The sums of squared weights; None if they were not kept."""
        return None if self._sum_w2 is None else self._view(self._sum_w2, flow)

    def counts(self, flow: bool = False) -> Array | None:
        """The effective number of events, values² / variances; 0 in an empty bin."""
        variances = self.variances(flow)
        if variances is None:
            return None
        counts = np.zeros_like(variances)
        np.divide(self.values(flow) ** 2, variances, out=counts, where=variances > 0)
        return counts

    def entries(self, flow: bool = False) -> NDArray[np.uint64]:
        """The number of events."""
        return self._view(self._entries, flow)

    def project(self, *axes: int | str) -> Histogram:
        """Keeps these axes, by name or from 0, and sums the others with their flow bins."""
        kept = [self.binning.index(axis) for axis in axes]
        if not kept or len(set(kept)) < len(kept):
            raise InvalidError("a projection keeps at least one axis, and each only once")
        project = self.binning.project
        return Histogram(self.name, Binning(tuple(self.axes[i] for i in kept), self.binning.flow),
                         project(self._sum_w, kept),
                         None if self._sum_w2 is None else project(self._sum_w2, kept),
                         project(self._entries, kept))

    def to_numpy(self, flow: bool = False) -> tuple[Array, ...]:
        """The values, and then the edges of each axis, as `numpy.histogram` gives them. The outer
        edges of flow bins are infinite."""
        return (self.values(flow),
                *(np.concatenate([[-np.inf], axis.edges, [np.inf]]) if flow else axis.edges.copy()
                  for axis in self.axes))

    def _to_boost_histogram_(self) -> Any:
        """What `hist.Hist(h)` and `boost_histogram.Histogram(h)` look for."""
        boost, flow = need("boost_histogram", "python3-boost-histogram"), self.binning.flow
        names = [axis.name for axis in self.axes]
        axes = [boost.axis.Variable(axis.edges, underflow=flow, overflow=flow, __dict__={
            "name": axis.name if names.count(axis.name) == 1 else "", "label": axis.label})
            for axis in self.axes]
        storage = boost.storage.Double() if self._sum_w2 is None else boost.storage.Weight()
        result = boost.Histogram(*axes, storage=storage)
        result.view(flow=True)[...] = (self._sum_w if self._sum_w2 is None
                                       else np.stack([self._sum_w, self._sum_w2], axis=-1))
        return result

    def to_hist(self) -> Any:
        """A `hist.Hist` with the same name, axes, flow bins and variances."""
        result = need("hist", "python3-hist").Hist(self._to_boost_histogram_())
        result.name = self.name
        return result

    def to_uhi(self) -> dict[str, Any]:
        """UHI's JSON. A file maps names to these: `json.dump({h.name: h.to_uhi()}, f)`."""
        storage = {"type": "double", "values": self._sum_w.tolist()}
        if self._sum_w2 is not None:
            storage.update(type="weighted", variances=self._sum_w2.tolist())
        flow = self.binning.flow
        return {"uhi_schema": 1,
                "writer_info": {"swage": {"version": text(lib.swage_version())}},
                "axes": [{**axis._uhi_edges(), "underflow": flow, "overflow": flow,
                          "circular": False, "metadata": {"name": axis.name}}
                         for axis in self.axes],
                "storage": storage}

    _to_uhi_ = to_uhi  # the name that boost-histogram and hist look for

    def __repr__(self) -> str:
        return f"<Histogram {self.name!r}: {list(self.axes)}, sum {self._sum_w.sum():g}>"
