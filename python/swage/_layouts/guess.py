"""What the recognizers get, and what they give."""

from __future__ import annotations

import dataclasses
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from .._common import Array
from .._ffi import lib
from .._ntuples import Ntuple

_ROWS = 1000
LEPTONS, NEUTRINOS, TAU = (11, 13, 15), (12, 14, 16), 15


class Sample:
    """A table's names, and its first rows."""

    def __init__(self, table: Ntuple) -> None:
        self._table = table
        self.names, self._known = table.columns, set(table.columns)

    def has(self, *names: str) -> bool:
        return self._known.issuperset(names)

    def present(self, *names: str) -> list[str]:
        return [name for name in names if name in self._known]

    def stems(self, suffix: str) -> list[str]:
        return [name[:-len(suffix)] for name in self.names if name.endswith(suffix)]

    def read(self, names: Iterable[str]) -> dict[str, Array]:
        names = list(names)
        piece = next(self._table.pieces([(name, lib.SWAGE_USE_VALUE) for name in names]), None)
        return {name: piece[i].values[:_ROWS].astype(float) if piece else np.empty(0)
                for i, name in enumerate(names)}


def usual_code(codes: Array) -> int:
    """The most frequent of the codes, without its sign; 0 if there is none."""
    values, counts = np.unique(np.abs(codes[np.isfinite(codes) & (codes != 0)]), return_counts=True)
    return int(values[counts.argmax()]) if len(values) else 0


def is_b_hadron(code: int) -> bool:
    return abs(code) % 10000 // 100 == 5 or abs(code) % 10000 // 1000 == 5


def guess_unit(energies: Array) -> str:
    """From the energies of b hadrons, which weigh more than 5000 MeV and seldom have 5000 GeV."""
    known = energies[energies > 0]
    return "MeV" if len(known) and np.median(known) > 5000 else "GeV"


def _flow(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_flow(key)}: {_flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_flow, value)) + "]"
    if isinstance(value, str) and re.fullmatch(r"(?!null$)[\w$][\w$.*+-]*", value):
        return value
    return json.dumps(value)


def _block(key: str, value: Any, levels: int, margin: str) -> Iterable[str]:
    """The first `levels` of maps get a line for each key."""
    if levels == 0:
        yield f"{margin}{_flow(key)}: {_flow(value)}"
        return
    yield f"{margin}{_flow(key)}:"
    for inner, item in value.items():
        yield from _block(inner, item, levels - 1, margin + "  ")


@dataclasses.dataclass
class Guess:
    layout: str
    section: dict[str, Any]
    doubts: list[str] = dataclasses.field(default_factory=list)  # whole sentences, for the user

    def add_ids(self, sample: Sample, names: Sequence[str]) -> None:
        if ids := sample.present(*names):
            self.section["ID"] = ids

    def mention_weight(self, sample: Sample, name: str) -> None:
        if sample.has(name):
            self.doubts.append(f"The weights do not include {name}; for that, add Weight: {name}.")

    def assume_lost_photons(self, reason: str) -> None:
        self.section["LostPhotons"] = True
        self.doubts.append(f"{reason}, so what a decay lacks in momentum is taken for one photon.")

    def text(self) -> str:
        levels = {"Particles": 1, "Photons": 1, "Alternatives": 3}
        return "Columns:\n" + "".join(f"{line}\n" for key, value in self.section.items()
                                      for line in _block(key, value, levels.get(key, 0), "  "))
