"""A `swage_sheet`: the columns of results that each event gets, and rows of them."""

from __future__ import annotations

import contextlib
import dataclasses
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, Union

import numpy as np
from numpy.typing import NDArray

from .._common import Array, place
from .._ffi import c_text, check, ffi, lib, text
from .._handle import Handle, Point
from ..errors import InvalidError
from .columns import DTYPES, Cells

Points = Union[Mapping[str, Point], Sequence[Point]]
Names = Union[str, Iterable[str]]
Variations = Union[Names, Mapping[str, float]]


class Column(NamedTuple):
    """The texts are "" where they do not apply."""

    name: str
    scheme: str
    point: str
    process: str
    group: str
    observable: str


@dataclasses.dataclass
class Rows:
    """The results of some events of one input. Their arrays may be the library's."""

    input: int
    first: int  # the number of the first event, over all inputs
    last: bool  # of their input
    values: Array  # [column][event]
    outcomes: NDArray[np.uint8]
    reasons: dict[int, str]  # of the failed events, by their place in these rows
    ids: dict[str, Cells]
    ids_have_types: bool


def _view(pointer: Any, dtype: Any, n: int) -> NDArray[Any]:
    return np.frombuffer(ffi.buffer(pointer, n * np.dtype(dtype).itemsize) if n else b"", dtype)


def _id_cells(column: Any, n: int) -> Cells:
    return Cells(_view(column.values, DTYPES[column.type], column.n_values),
                 _view(column.offsets, np.int64, n + 1) if column.offsets else None)


def view_rows(rows: Any, columns: int) -> Rows:
    """A `swage_rows` in place."""
    values = _view(rows.values, np.float64, columns * rows.stride).reshape(columns, rows.stride)
    outcomes = _view(rows.outcomes, np.uint8, rows.n)
    failed = np.flatnonzero(outcomes == lib.SWAGE_EVENT_FAILED).tolist()
    return Rows(rows.input, rows.progress.first_event, rows.last, values[:, :rows.n], outcomes,
                {row: text(rows.reasons[row]) for row in failed},
                {text(rows.ids[k].name): _id_cells(rows.ids[k], rows.n) for k in range(rows.n_ids)},
                rows.ids_have_types)


def _listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else [str(name) for name in names]


@dataclasses.dataclass(frozen=True)
class Wanted:
    """What each event is to get, beside the card's `Output`."""

    points: Points = ()
    variations: Variations = ()
    weights_of: Names = ()
    observables: Names = ()

    def _named_points(self) -> Iterator[tuple[str, Point]]:
        named: Iterable[tuple[object, object]] = (
            self.points.items() if isinstance(self.points, Mapping) else enumerate(self.points))
        for name, point in named:
            if not isinstance(point, Mapping):
                raise InvalidError(f"points needs a dict for each name, but '{name}' has "
                                   f"{point!r}; "
                                   "write it like {'tensor': {'BtoCTauNu:T_qLlL': 0.2}}")
            yield str(name), point

    def add_to(self, sheet: Any, handle: Handle, base: Any) -> None:
        for name, values in self._named_points():
            with place(f"the point '{name}'"), handle.point(values, base) as point:
                check(lib.swage_sheet_add_point(sheet, c_text(name), point))
        steps = (self.variations if isinstance(self.variations, Mapping)
                 else dict.fromkeys(_listed(self.variations), 1.0))
        for group, step in steps.items():
            check(lib.swage_sheet_add_variations(sheet, c_text(group), step))
        for process in _listed(self.weights_of):
            check(lib.swage_sheet_add_process(sheet, c_text(process)))
        for observable in _listed(self.observables):
            check(lib.swage_sheet_add_observable(sheet, c_text(observable)))


@contextlib.contextmanager
def new_sheet(handle: Handle, point: Any, specialization: str, wanted: Wanted) -> Iterator[Any]:
    result = ffi.new("swage_sheet **")
    check(lib.swage_sheet_new(handle.run, point, c_text(specialization), result))
    try:
        wanted.add_to(result[0], handle, point)
        yield result[0]
    finally:
        lib.swage_sheet_free(result[0])


def sheet_columns(sheet: Any) -> list[Column]:
    found = itertools.takewhile(
        bool, (lib.swage_sheet_column_at(sheet, i) for i in itertools.count()))
    return [Column(*(text(getattr(column, field)) for field in Column._fields)) for column in found]


def id_columns(run: Any) -> list[str]:
    found = (lib.swage_id_column(run, i) for i in itertools.count())
    return list(map(text, itertools.takewhile(bool, found)))
