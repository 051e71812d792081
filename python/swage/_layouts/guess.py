"""What the recognizers get, and what they give."""

from __future__ import annotations

import contextlib
import csv
import dataclasses
import gzip
import itertools
import json
import math
import re
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .._common import Array
from .._ffi import lib
from .._tables.ntuples import Ntuple

_ROWS, _BYTES = 1000, 1 << 22
LEPTONS, NEUTRINOS, TAU = (11, 13, 15), (12, 14, 16), 15


def _start_of(path: str) -> str:
    """Nothing if it cannot be read. The library then says why."""
    with contextlib.suppress(OSError, EOFError, zlib.error), open(path, "rb") as file:
        is_packed = file.peek(2).startswith(b"\x1f\x8b")
        content = gzip.open(file).read(_BYTES) if is_packed else file.read(_BYTES)
        is_wide = content[:2] in (b"\xff\xfe", b"\xfe\xff")
        return content.decode("utf-16" if is_wide else "utf-8-sig", "replace")
    return ""


def _number(cell: str) -> float:
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return math.nan


class TextTable(Ntuple):
    """The first rows of a CSV file that starts with its header."""

    def __init__(self, path: str) -> None:
        lines = _start_of(path).splitlines() or [""]
        delimiter = max(",;\t| ", key=lambda mark: lines[0].count(mark) + (mark != " ") * 2)
        records: list[list[str]] = [[]]
        with contextlib.suppress(csv.Error):
            records = list(csv.reader(itertools.islice(lines, _ROWS + 1), delimiter=delimiter,
                                      skipinitialspace=True))
        self.name, self.columns = path, [name.strip() for name in records[0]]
        self._records = [cells for cells in records[1:] if len(cells) == len(self.columns)]
        self.rows = len(self._records)

    def _arrays(self, names: list[str], threads: int) -> Iterator[Any]:
        places = {name: self.columns.index(name) for name in names}
        yield {name: [_number(cells[place]) for cells in self._records]
               for name, place in places.items()}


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
