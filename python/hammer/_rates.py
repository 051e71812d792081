"""Partial widths and form-factor values."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ._calls import INPUT_SCHEME, c_text, expand, ffi, lib, logged, logger
from ._root import RootHistograms


class IntList(list[int]):
    pass


def _only(string: str, what: str, function: Any) -> list[int]:
    """The codes of the one vertex or transition that a string stands for, or none."""
    found = expand(string, function)
    if len(found) == 1:
        return [found[0][0], *found[0][1]]
    logger.error(f"'{string}' does not stand for exactly one {what}")
    return []


class Rates(RootHistograms):
    def getRate(self, vertex: int | str, *rest: Any, **keywords: str) -> float:
        """(vertex ID, vertex string, or parent and daughters; scheme; specialization=""), in the
        unit of setUnits."""
        if isinstance(vertex, str):
            codes = _only(vertex, "vertex", lib.swage_expand_vertex)
        elif rest and not isinstance(rest[0], str):
            codes, rest = [vertex, *rest[0]], rest[1:]
        else:
            return self._rate(lib.swage_rate_by_id, [vertex], *rest, **keywords)
        return self._rate(lib.swage_rate, [codes, len(codes)], *rest, **keywords) if codes else 0.0

    def getDenominatorRate(self, vertex: int | str, *daughters: Iterable[int]) -> float:
        return self.getRate(vertex, *daughters, scheme=INPUT_SCHEME)

    def evalFormFactors(self, scheme: str, transition: int | str, *rest: Any,
                        **keywords: Iterable[float]) -> list[float]:
        """(scheme; hadronic string, or parent and hadrons; point; masses=()): the real parts at
        point = [q2], in the unit of setUnits with masses, and else in GeV."""
        if isinstance(transition, str):
            codes = _only(transition, "transition", lib.swage_expand_transition)
        else:
            codes, rest = [transition, *rest[0]], rest[1:]
        return self._form_factors(scheme, codes, *rest, **keywords) if codes else []

    def _rate(self, function: Any, vertex: list[Any], scheme: str,
              specialization: str = "") -> float:
        rate = ffi.new("double *")
        logged(function(self._run, self._point(), *vertex, c_text(scheme), c_text(specialization),
                        rate))
        return float(rate[0] / lib.swage_unit(self._run))

    def _form_factors(self, scheme: str, codes: list[int], point: Iterable[float],
                      masses: Iterable[float] = ()) -> list[float]:
        prefix, name, pdg = ffi.new("char **"), ffi.new("char **"), ffi.new("int32_t[]", codes)
        if not logged(lib.swage_scheme_lookup(self._run, c_text(scheme), pdg, len(pdg), prefix,
                                              name)):
            return []
        at = (lib.swage_run_point(self._run, lib.SWAGE_DENOMINATOR) if scheme == INPUT_SCHEME
              else self._point())
        x, m = ffi.new("double[]", list(point)), ffi.new("double[]", list(masses))
        query = ffi.new("swage_ff_query *", (x, len(x), pdg, len(pdg), m, len(m),
                                             lib.swage_unit(self._run) if len(m) else 1, at))
        found = ffi.new("swage_ff_values *")
        logged(lib.swage_form_factors(self._run, prefix[0], name[0], query, found))
        values = ffi.gc(found.values, lib.swage_free)
        return [values[i * found.columns].re for i in range(found.components)]
