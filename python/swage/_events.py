"""One pass of the library over event files or columns."""

from __future__ import annotations

import dataclasses
import enum
import threading
from collections.abc import Callable
from typing import Any, Optional

from ._ffi import PathLike, c_texts, check, ffi, lib
from ._summary import Summary as Summary, read_summary
from ._tables.columns import Table
from ._tables.reader import table_reader
from ._tables.sheet import Rows, sheet_columns, view_rows
from .errors import InvalidError

# Gets the events so far, and the fraction of the input that they are, if that is known.
Progress = Callable[[int, Optional[float]], object]

_SECONDS_BETWEEN_REPORTS = 0.2
_REQUEST = dict(ffi.typeof("swage_reweight_request").fields)
_MOST_THREADS = 1024
_FEW_ROWS = 1000


class Outcome(enum.IntEnum):
    """What became of an event."""

    OK = lib.SWAGE_EVENT_OK
    UNMATCHED = lib.SWAGE_EVENT_UNMATCHED  # no accepted process: it keeps its base weight
    FAILED = lib.SWAGE_EVENT_FAILED  # its weights are NaN


@dataclasses.dataclass
class Pass:
    """What is asked for, and then the summary. Without a sheet, no event has results."""

    run: Any
    sheet: Any  # or None
    take: Callable[[Rows], None]  # gets the results in input order, on another thread
    threads: int | None
    progress: Progress | None
    writer: Any  # for the events, or None
    builder: Any = None  # of a template, which gets the events in place of the histograms

    def __post_init__(self) -> None:
        if self.threads is not None and not 1 <= self.threads <= _MOST_THREADS:
            raise InvalidError(f"threads must be from 1 to {_MOST_THREADS}, not {self.threads}")
        self.summary = Summary()
        self.columns = sheet_columns(self.sheet) if self.sheet else []
        self.trees: dict[str, str] = {}  # of each ROOT file that has been opened
        self._done: tuple[int, float | None] = (0, None)
        self._error: BaseException | None = None

    def over_files(self, paths: list[PathLike], reads_ids: bool = False) -> None:
        inputs = c_texts(paths)

        def call(request: Any, summary: Any) -> int:
            request.inputs, request.n_inputs = inputs, len(paths)
            return int(lib.swage_reweight(self.run, request, summary))

        with table_reader(self.run, reads_ids, self._goes_on, self.trees, self.threads):
            self._drive(call)

    def over_table(self, table: Table) -> None:
        def call(request: Any, summary: Any) -> int:
            return int(lib.swage_reweight_table(self.run, table.pointer, request, ffi.NULL,
                                                summary))

        if self.progress or table.rows > _FEW_ROWS:
            self._drive(call)
        else:  # too short to be worth a thread
            self._call(call)
            self._raise()

    def _goes_on(self, _context: Any = None) -> bool:
        return self._error is None

    def _take(self, _context: Any, rows: Any) -> bool:
        try:
            if self.sheet:
                self.take(view_rows(rows, len(self.columns)))
            at = rows.progress
            self._done = (at.first_event + rows.n,
                          at.bytes_done / at.bytes_total if at.bytes_total else None)
        except BaseException as error:
            self._error = self._error or error
        return self._goes_on()

    def _call(self, call: Callable[[Any, Any], int]) -> None:
        """Keeps the first exception, which may be the reason why the pass was cancelled."""
        try:
            members = {"size": ffi.sizeof("swage_reweight_request"), "threads": self.threads or 0,
                       "take": ffi.callback(_REQUEST["take"].type, self._take),
                       "keep_waiting": ffi.callback(_REQUEST["keep_waiting"].type, self._goes_on),
                       "sheet": self.sheet or ffi.NULL, "events": self.writer or ffi.NULL,
                       "builder": self.builder or ffi.NULL}
            result = ffi.new("swage_summary **")
            check(call(ffi.new("swage_reweight_request *", members), result))
            self.summary = read_summary(ffi.gc(result[0], lib.swage_free))
        except BaseException as error:
            self._error = self._error or error

    def _raise(self) -> None:
        if self._error:
            raise self._error

    def _drive(self, call: Callable[[Any, Any], int]) -> None:
        """The library works on another thread, so that this one can report and be interrupted."""
        finished = threading.Event()

        def work() -> None:
            try:
                self._call(call)
            finally:
                finished.set()

        threading.Thread(target=work, name="swage").start()
        self._wait(finished)
        self._raise()
        if self.progress:
            self.progress(self.summary.events, 1.0)

    def _wait(self, finished: threading.Event) -> None:
        """An exception cancels the work, which must end before its memory can be released."""
        while True:
            try:
                if finished.wait(_SECONDS_BETWEEN_REPORTS):
                    return
                if self.progress and not self._error:
                    self.progress(*self._done)
            except BaseException as error:
                self._error = self._error or error
