"""Defining and evaluating histograms."""

from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ._calls import c_text, ffi, kept_text, lib, logged, logger, require
from ._io import Group
from ._specializations import Specializations

Ranges = Sequence[Sequence[float]]


class BinSizes(list[int]):
    pass


class BinEdges(list[Sequence[float]]):
    pass


class BinRanges(list[Sequence[float]]):
    pass


def EventUIDGroup(ids: Iterable[Iterable[int]] = ()) -> Group:
    return frozenset(frozenset(id) for id in ids)


def group_of(ids: Any, n: int) -> Group:
    """An event without a process has the ID {0}."""
    return EventUIDGroup([ids[i].processes[k] for k in range(ids[i].n)] or [0] for i in range(n))


def _alias(name: str) -> Any:
    return property(lambda self: getattr(self, name), lambda self, x: setattr(self, name, x))


@dataclasses.dataclass
class BinContents:
    sumWi: float = 0.0
    sumWi2: float = 0.0
    n: int = 0

    sum_wi, sum_wi2 = _alias("sumWi"), _alias("sumWi2")


Bins = list[BinContents]


def _uniform(n: int, low: float, high: float) -> list[float]:
    """By repeated addition, so that the edges are Hammer's to the last bit."""
    return list(itertools.accumulate([float(low), *((high - low) / n for _ in range(n))]))


class Histograms(Specializations):
    def addHistogram(self, name: str, bins: Sequence[Any], has_under_over_flow: bool = True,
                     ranges: Ranges | None = None) -> None:
        """`bins` has the number of bins of each axis, or its edges."""
        if not any(isinstance(axis, Iterable) for axis in bins):
            if ranges is None or len(ranges) == 0:
                ranges = [(0, n) for n in bins]
            if len(ranges) != len(bins):
                return logger.error(f"histogram '{name}' needs one range for each axis")
            bins = [_uniform(n, low, high) for n, (low, high) in zip(bins, ranges)]
        edges = [ffi.new("double[]", list(axis)) for axis in bins]
        axes = [{"bins": max(len(axis) - 1, 0), "edges": axis} for axis in edges]
        flow = lib.SWAGE_HISTOGRAM_FLOW if has_under_over_flow else 0
        logged(lib.swage_add_histogram(self._run, c_text(name), ffi.new("swage_axis[]", axes),
                                       len(axes), lib.SWAGE_HISTOGRAM_UPPER_EDGE | flow))

    def add_histogram(self, name: str, bins: Sequence[Any], has_under_over_flow: bool | None = None,
                      ranges: Ranges | None = None) -> None:
        """Unless told, it has no flow bins, as in 2.0.0; with the physics of 1.4.1, it has."""
        if has_under_over_flow is None:
            has_under_over_flow = self._uses_141
        self.addHistogram(name, bins, has_under_over_flow, ranges)

    def addTotalSumOfWeights(self, compress: bool = False, with_errors: bool = False) -> None:
        logged(lib.swage_add_total_histogram(
            self._run, lib.SWAGE_HISTOGRAM_UPPER_EDGE
            | (lib.SWAGE_HISTOGRAM_COLLAPSE if compress else 0)
            | (lib.SWAGE_HISTOGRAM_ERRORS if with_errors else 0)))

    def keepErrorsInHistogram(self, name: str, value: bool = True) -> None:
        self._when_empty(lib.swage_set_histogram_flags, c_text(name), lib.SWAGE_HISTOGRAM_ERRORS,
                         bool(value))

    def collapseProcessesInHistogram(self, name: str) -> None:
        self._when_empty(lib.swage_set_histogram_flags, c_text(name), lib.SWAGE_HISTOGRAM_COLLAPSE,
                         True)

    def removeHistogram(self, name: str) -> None:
        logged(lib.swage_remove_histogram(self._run, c_text(name)))

    def createProjectedHistogram(self, old_name: str, new_name: str,
                                 collapsed_index_positions: Iterable[int]) -> None:
        axes = sorted(set(collapsed_index_positions))
        logged(lib.swage_project_histogram(self._run, c_text(old_name), c_text(new_name), axes,
                                           len(axes)))

    def getHistogramShape(self, name: str) -> list[int]:
        """Under- and overflow included."""
        info = self._describe(name)
        return [info.shape[k] for k in range(info.n_axes)]

    def getHistogramBinEdges(self, name: str) -> list[list[float]]:
        info = self._describe(name)
        return [ffi.unpack(info.axes[k].edges, info.axes[k].bins + 1) for k in range(info.n_axes)]

    def histogramHasUnderOverFlows(self, name: str) -> bool:
        return bool(self._describe(name).flags & lib.SWAGE_HISTOGRAM_FLOW)

    def getHistogram(self, name: str, scheme: str, specialization: str = "") -> Bins:
        """Empty if no event was filled."""
        for query in self._groups(name, scheme, specialization):
            query.group = 0
            return self._evaluate(name, query)
        return []

    def getHistograms(self, name: str, scheme: str, specialization: str = "") -> dict[Group, Bins]:
        found: dict[Group, Bins] = {}
        for query in self._groups(name, scheme, specialization):
            # As sets, the IDs of an event with a process twice and of one with it once are equal.
            group, bins = self._event_ids(query), self._evaluate(name, query)
            for new, old in zip(bins, found.get(group, [])):
                new.sumWi += old.sumWi
                new.sumWi2 += old.sumWi2
                new.n += old.n
            found[group] = bins
        return found

    def getHistogramEventIds(self, name: str, scheme: str, specialization: str = "") -> Group:
        groups = map(self._event_ids, self._groups(name, scheme, specialization))
        return EventUIDGroup(itertools.chain.from_iterable(groups))

    def getNumpyHistogram(self, name: str, scheme: str, specialization: str = "") -> Any:
        """A flat object array of BinContents."""
        return np.array(self.getHistogram(name, scheme, specialization), dtype=object)

    def getNumpyHistograms(self, name: str, scheme: str,
                           specialization: str = "") -> dict[Group, Any]:
        return {group: np.array(bins, dtype=object)
                for group, bins in self.getHistograms(name, scheme, specialization).items()}

    def _describe(self, name: str) -> Any:
        info = ffi.new("swage_histogram_info *")
        logged(lib.swage_describe_histogram(self._run, c_text(name), info))
        return info

    def _groups(self, name: str, scheme: str, specialization: str) -> Iterator[Any]:
        """A query for each group in turn, which lasts until the next."""
        texts = list(map(kept_text, (name, scheme, self._meant(specialization, name))))
        query, n = ffi.new("swage_histogram_query *", texts), ffi.new("size_t *")
        logged(lib.swage_histogram_groups(self._run, query, n))
        for group in range(n[0]):
            query.group = group + 1
            yield query

    def _event_ids(self, query: Any) -> Group:
        ids, n = ffi.new("swage_event_id **"), ffi.new("size_t *")
        require(lib.swage_histogram_event_ids(self._run, query, ids, n))
        return group_of(ids[0], n[0])

    def _evaluate(self, name: str, query: Any) -> Bins:
        n, point = self._describe(name).n_bins, self._point()
        sums, squares, counts = (ffi.new(f"{t}[]", n) for t in ("double", "double", "uint64_t"))
        status = lib.swage_evaluate_histogram(self._run, query, point, sums, squares, counts)
        if status == lib.SWAGE_STATE:  # it may keep no squares
            status = lib.swage_evaluate_histogram(self._run, query, point, sums, ffi.NULL, counts)
        return list(map(BinContents, sums, squares, counts)) if logged(status) else []
