"""Histograms as ROOT's. ROOT is imported when one is to be made.

As in Hammer, a new one belongs to ROOT's current directory.
"""

from __future__ import annotations

import array
import functools
import importlib
import itertools
import math
from typing import Any

from ._calls import logger
from ._histograms import Bins, Histograms
from ._io import Group


def _each_dimension(method: Any) -> list[Any]:
    return [functools.partialmethod(method, n) for n in (1, 2, 3)]


class RootHistograms(Histograms):
    def _make(self, n: int, name: str, bins: Bins) -> Any:
        edges = self.getHistogramBinEdges(name)
        if len(edges) != n:
            return logger.error(f"there is no histogram '{name}' of {n} axes")
        axes = itertools.chain(*((len(axis) - 1, array.array("d", axis)) for axis in edges))
        root = importlib.import_module("ROOT")
        made = getattr(root, f"TH{n}D")(name, name, *axes)
        self._copy(made, n, name, bins)
        return made

    def _copy(self, target: Any, n: int, name: str, bins: Bins) -> None:
        shape = self.getHistogramShape(name)
        flow = bool(shape) and self.histogramHasUnderOverFlows(name)
        sizes = [target.GetNbinsX(), target.GetNbinsY(), target.GetNbinsZ()][:n]
        if shape != [size + 2 * flow for size in sizes]:
            return logger.error(f"the ROOT histogram does not have the bins of '{name}'")
        target.Reset()
        places = itertools.product(*(range(1 - flow, size + 1 + flow) for size in sizes))
        for place, contents in zip(places, bins):
            target.SetBinContent(target.GetBin(*place), contents.sumWi)
            target.SetBinError(target.GetBin(*place), math.sqrt(max(contents.sumWi2, 0)))
        target.SetEntries(sum(contents.n for contents in bins))

    def _get_one(self, n: int, name: str, scheme: str, specialization: str = "") -> Any:
        return self._make(n, name, self.getHistogram(name, scheme, specialization))

    def _get_all(self, n: int, name: str, scheme: str,
                 specialization: str = "") -> dict[Group, Any]:
        targets: dict[Group, Any] = {}
        self._set_all(n, name, scheme, targets, specialization)
        return targets

    def _set_one(self, n: int, name: str, scheme: str, target: Any,
                 specialization: str = "") -> None:
        self._copy(target, n, name, self.getHistogram(name, scheme, specialization))

    def _set_all(self, n: int, name: str, scheme: str, targets: dict[Group, Any],
                 specialization: str = "") -> None:
        for group, bins in self.getHistograms(name, scheme, specialization).items():
            if group in targets:
                self._copy(targets[group], n, name, bins)
            elif (made := self._make(n, name, bins)) is not None:
                targets[group] = made

    getHistogram1D, getHistogram2D, getHistogram3D = _each_dimension(_get_one)
    getHistograms1D, getHistograms2D, getHistograms3D = _each_dimension(_get_all)
    setHistogram1D, setHistogram2D, setHistogram3D = _each_dimension(_set_one)
    setHistograms1D, setHistograms2D, setHistograms3D = _each_dimension(_set_all)
