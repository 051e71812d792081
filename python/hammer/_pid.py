"""The particle table."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, Union

from . import pdg
from ._calls import Vertex, c_text, expand, ffi, lib, logger
from ._spelling import BothSpellings

Codes = Union[int, Iterable[int]]

_NUCLEI = 1000000000

# By option group and size of the code. They hold for the Hammer objects that are made later.
changes: dict[str, dict[int, float]] = {"Masses": {}, "Widths": {}}


def _listed(codes: Codes) -> list[int]:
    return list(codes) if isinstance(codes, Iterable) else [codes]


def _code(particle: int | str) -> int:
    return PID.toPdgCode(particle) if isinstance(particle, str) else particle


def _look_up(group: str, function: Any, particle: int | str) -> float:
    return changes[group].get(abs(_code(particle)), float(function(ffi.NULL, _code(particle))))


def _change(group: str, particle: int | str, value: float) -> None:
    if _code(particle):
        changes[group][abs(_code(particle))] = float(value)
    else:
        logger.error(f"'{particle}' is not the name of one particle")


class PID(BothSpellings):
    """It has the constants of hammer.pdg too. Masses and widths are in GeV, or -1 if unknown."""

    @staticmethod
    def instance() -> PID:
        return _INSTANCE

    @staticmethod
    def getMass(particle: int | str) -> float:
        return _look_up("Masses", lib.swage_mass, particle)

    @staticmethod
    def getWidth(particle: int | str) -> float:
        return _look_up("Widths", lib.swage_width, particle)

    @staticmethod
    def setMass(particle: int | str, value: float) -> None:
        _change("Masses", particle, value)

    @staticmethod
    def setWidth(particle: int | str, value: float) -> None:
        _change("Widths", particle, value)

    @staticmethod
    def getSpinMultiplicity(particle: int | str) -> int:
        return int(lib.swage_spin_states(_code(particle)))

    @staticmethod
    def getSpinMultiplicities(particles: Iterable[int | str]) -> int:
        return math.prod(map(PID.getSpinMultiplicity, particles))

    @staticmethod
    def toPdgList(name: str) -> list[int]:
        codes = ffi.new("int32_t[]", lib.swage_particle_codes(c_text(name), ffi.NULL, 0))
        lib.swage_particle_codes(c_text(name), codes, len(codes))
        return list(codes)

    @staticmethod
    def toPdgCode(name: str) -> int:
        """0 unless the name stands for one code."""
        codes = PID.toPdgList(name)
        return codes[0] if len(codes) == 1 else 0

    @staticmethod
    def expandToValidVertices(vertex: str) -> list[Vertex]:
        return expand(vertex)

    @staticmethod
    def expandToValidVertexUIDs(vertex: str, hadrons_only: bool = False) -> list[int]:
        function = lib.swage_expand_transition if hadrons_only else lib.swage_expand_vertex
        return [lib.swage_vertex_id([parent, *daughters], 1 + len(daughters))
                for parent, daughters in expand(vertex, function)]

    @staticmethod
    def getThreeCharge(codes: Codes) -> int:
        return int(sum(map(lib.swage_three_charge, _listed(codes))))

    @staticmethod
    def getBaryonNumber(codes: Codes) -> int:
        return int(sum(map(lib.swage_baryon_number, _listed(codes))))

    @staticmethod
    def getLeptonNumber(codes: Codes) -> tuple[int, ...]:
        """Those of the electron, the muon and the tau."""
        count = _listed(codes).count
        return tuple(count(code) + count(code + 1) - count(-code) - count(-code - 1)
                     for code in (pdg.ELECTRON, pdg.MUON, pdg.TAU))

    getLeptonFlavorNumber = getLeptonNumber

    @staticmethod
    def isLepton(code: int) -> bool:
        return pdg.ELECTRON <= abs(code) <= pdg.NU_TAU

    @staticmethod
    def isNeutrino(code: int) -> bool:
        return PID.isLepton(code) and code % 2 == 0

    @staticmethod
    def isBaryon(code: int) -> bool:
        return abs(code) < _NUCLEI and PID.getBaryonNumber(code) != 0

    @staticmethod
    def isMeson(code: int) -> bool:
        quarks = abs(code) % 10000 // 10  # three digits, of which a meson lacks the first
        return abs(code) < _NUCLEI and 10 < quarks < 100 and quarks % 10 != 0

    @staticmethod
    def isHadron(code: int) -> bool:
        return PID.isMeson(code) or PID.isBaryon(code)


for _name in filter(str.isupper, dir(pdg)):
    setattr(PID, _name, getattr(pdg, _name))

_INSTANCE = PID()
