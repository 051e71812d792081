"""The results of a pass for each event: as arrays, and in files."""

from __future__ import annotations

import contextlib
import dataclasses
import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._common import Array
from ._events import Outcome, Pass, Summary
from ._ffi import PathLike, lib
from ._tables.columns import Cells, column_names, to_cells
from ._tables.sheet import Column, Rows, id_columns
from ._tables.weights_file import WeightsFiles
from .errors import UnknownError

if TYPE_CHECKING:
    from ._run import Run


@dataclasses.dataclass(frozen=True, eq=False)
class Reweighted:
    """The results for each event, in input order. They are empty with `weights=False`."""

    run: Run
    summary: Summary
    weights: dict[str, Array]  # by scheme, with the base weight; NaN for a failed event
    outcomes: NDArray[np.uint8]  # each an Outcome
    reasons: dict[int, str]  # by the number of each failed event
    # All results, by the names that they have in a file of weights.
    columns: dict[str, Array] = dataclasses.field(default_factory=dict)
    _meanings: tuple[Column, ...] = ()

    @property
    def ok(self) -> NDArray[np.bool_]:
        """Which events were reweighted."""
        return np.equal(self.outcomes, Outcome.OK)

    def _find(self, argument: str, field: str, value: str, **others: str) -> list[Column]:
        found = [column for column in self._meanings if getattr(column, field) == value
                 and all(getattr(column, key) == other for key, other in others.items())]
        if not found:
            known = sorted({str(getattr(column, field)) for column in self._meanings} - {""})
            raise UnknownError(f"the pass has no results for '{value}'; ask for them with "
                               f"{argument}= or in the card's Output"
                               + (f". It has {', '.join(known)}" if known else ""))
        return found

    def at(self, point: str | int) -> dict[str, Array]:
        """The weights at a named point, by scheme."""
        return {column.scheme: self.columns[column.name]
                for column in self._find("points", "point", str(point), process="")}

    def variations(self, group: str, of: str = "") -> dict[str, Array]:
        """The up and down weights of a class, as SCHEME_VARIATION_up and SCHEME_VARIATION_down.
        They are those of the whole event, or `of` one of its decays."""
        if of:
            self.weights_of(of)
        return {column.name: self.columns[column.name]
                for column in self._find("variations", "group", group, process=str(of))}

    def weights_of(self, process: str | int, point: str | int = "") -> dict[str, Array]:
        """The weights of one decay of each event by scheme, without the base weight. An event that
        has no such decay gets 1."""
        if point != "":
            self.at(point)
        return {column.scheme: self.columns[column.name]
                for column in self._find("weights_of", "process", str(process), point=str(point))}

    def observables(self, name: str, of: str | int = "") -> Array:
        """A truth observable of each event's first accepted decay, or `of` a named one."""
        found = self._find("observables", "observable", f"{of}:{name}" if of else name)
        return self.columns[found[0].name]

    def __repr__(self) -> str:
        return f"<Reweighted to {list(self.weights)}: {self.summary}>"


class Results:
    """Takes the rows of a pass. It `keeps` them in memory, or not, and may write them."""

    def __init__(self, keeps: bool) -> None:
        self._keeps = keeps
        self._values: list[Array] = []
        self._outcomes: list[NDArray[np.uint8]] = [np.empty(0, np.uint8)]
        self._reasons: dict[int, str] = {}
        self._files: WeightsFiles | None = None
        self._ids: dict[str, Cells] = {}  # of a table in memory

    @contextlib.contextmanager
    def writing(self, job: Pass, outputs: list[str], inputs: list[PathLike],
                table: Any) -> Iterator[None]:
        """Around the pass. `table` has the events, if there are no inputs."""
        if not outputs:
            yield
            return
        ids = id_columns(job.run)
        if not inputs:
            ids = [name for name in ids if name in (column_names(table) or ())]
            self._ids = {name: to_cells(name, table[name], lib.SWAGE_USE_ID) for name in ids}
        self._files = WeightsFiles(
            outputs, [column.name for column in job.columns], ids,
            lambda index: job.trees.get(os.fsdecode(inputs[index]), "") if inputs else "")
        with contextlib.closing(self._files):
            yield
            self._files.commit()

    def take(self, rows: Rows) -> None:
        if self._ids:
            rows.ids = {name: cells.part(rows.first, rows.first + len(rows.outcomes))
                        for name, cells in self._ids.items()}
            rows.ids_have_types = True
        if self._files:
            self._files.add(rows)
        if self._keeps:
            self._values.append(rows.values.copy())
            self._outcomes.append(rows.outcomes.copy())
            self._reasons.update({rows.first + row: why for row, why in rows.reasons.items()})

    def _join(self, n_columns: int, n_events: int) -> Array:
        """Frees each block once it is copied, so that the results are never in memory twice."""
        if len(self._values) == 1:
            return self._values.pop()
        values = np.empty((n_columns, n_events))
        while self._values:
            block = self._values.pop()
            values[:, n_events - block.shape[1]:n_events] = block
            n_events -= block.shape[1]
        return values

    def finish(self, run: Run, job: Pass) -> Reweighted:
        meanings = tuple(job.columns) if self._keeps else ()
        outcomes = np.concatenate(self._outcomes)
        columns = dict(zip((column.name for column in meanings),
                           self._join(len(meanings), len(outcomes))))
        weights = {column.scheme: columns[column.name] for column in meanings
                   if column.name == column.scheme}
        return Reweighted(run, job.summary, weights, outcomes, self._reasons, columns, meanings)
