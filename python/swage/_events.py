"""One pass of the library over event files or columns."""

from __future__ import annotations

import collections
import dataclasses
import enum
import threading
from collections.abc import Callable, Iterable
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from ._columns import Table
from ._common import Array, doubles
from ._ffi import PathLike, c_text, c_texts, check, ffi, kept_text, lib, text
from .errors import InvalidError

# Gets the events so far, and the fraction of the input that they are, if that is known.
Progress = Callable[[int, Optional[float]], object]

_SECONDS_BETWEEN_REPORTS = 0.2
_DELIVER = dict(ffi.typeof("swage_reweight_request").fields)["deliver"].type
_MOST_THREADS = 1024
_FEW_WEIGHTS = 1_000_000  # which take about a second, if no histogram is filled


class Outcome(enum.IntEnum):
    """What became of an event."""

    OK = lib.SWAGE_EVENT_OK
    UNMATCHED = lib.SWAGE_EVENT_UNMATCHED  # no accepted process: it keeps its base weight
    FAILED = lib.SWAGE_EVENT_FAILED  # its weights are NaN


@dataclasses.dataclass(frozen=True)
class Summary:
    """Numbers of events. Summaries can be added."""

    ok: int = 0
    unmatched: int = 0
    failed: int = 0
    failures: dict[str, int] = dataclasses.field(default_factory=dict)  # by reason
    repairs: dict[str, int] = dataclasses.field(default_factory=dict)  # by option of `Repairs`

    @property
    def events(self) -> int:
        return self.ok + self.unmatched + self.failed

    def __add__(self, other: Summary) -> Summary:
        def add(a: dict[str, int], b: dict[str, int]) -> dict[str, int]:
            return dict((collections.Counter(a) + collections.Counter(b)).most_common())

        return Summary(self.ok + other.ok, self.unmatched + other.unmatched,
                       self.failed + other.failed, add(self.failures, other.failures),
                       add(self.repairs, other.repairs))

    def __str__(self) -> str:
        reasons = "; ".join(f"{n}: {reason}" for reason, n in list(self.failures.items())[:5])
        return (f"{self.events} events: {self.ok} ok, {self.unmatched} unmatched, "
                f"{self.failed} failed" + (f" ({reasons})" if reasons else ""))

    def need_ok(self) -> None:
        """Raises InvalidError unless some event is ok."""
        if not self.events:
            raise InvalidError("the input has no event")
        if not self.ok:
            hint = ("; compare the card's Processes with the decays that 'swage info EVENTS' finds"
                    if self.unmatched else "")
            raise InvalidError(f"no event is ok, of {self}{hint}")


def _tallies(tallies: Any, n: int) -> dict[str, int]:
    return {text(tallies[i].name): tallies[i].events for i in range(n) if tallies[i].events}


@dataclasses.dataclass
class Pass:
    """What is asked for, and then the results. Without schemes, nothing is kept for each event."""

    run: Any
    point: Any
    schemes: tuple[str, ...]
    specialization: str
    threads: int | None
    progress: Progress | None
    writer: Any  # for the events, or None

    def __post_init__(self) -> None:
        if self.threads is not None and not 1 <= self.threads <= _MOST_THREADS:
            raise InvalidError(f"threads must be from 1 to {_MOST_THREADS}, not {self.threads}")
        self.weights: Array = np.empty((len(self.schemes), 0))
        self.outcomes: NDArray[np.uint8] = np.empty(0, np.uint8)
        self.reasons: dict[int, str] = {}
        self.summary = Summary()
        self._done: tuple[int, float | None] = (0, None)
        self._error: BaseException | None = None

    def over_files(self, paths: list[PathLike]) -> None:
        batches = [(self.weights, self.outcomes)]
        inputs = c_texts(paths)

        def call(request: Any, summary: Any) -> int:
            request.inputs, request.n_inputs = inputs, len(paths)
            return int(lib.swage_reweight(self.run, request, summary))

        def weigh(batch: Any, first: int) -> None:
            batches.append(self._weigh(batch, first))

        self._drive(call, weigh if self.schemes else None)
        self.weights = np.concatenate([weights for weights, _ in batches], axis=1)
        self.outcomes = np.concatenate([outcomes for _, outcomes in batches])

    def over_table(self, table: Table) -> None:
        rows = table.rows if self.schemes else 0
        self.weights = np.empty((len(self.schemes), rows))
        self.outcomes = np.zeros(rows, np.uint8)
        members = {"size": ffi.sizeof("swage_table_results"), "schemes": c_texts(self.schemes),
                   "n_schemes": len(self.schemes), "point": self.point,
                   "specialization": kept_text(self.specialization),
                   "weights": doubles(self.weights),
                   "outcomes": ffi.from_buffer("uint8_t[]", self.outcomes),
                   "reasons": ffi.new("char *[]", rows)}
        results = ffi.new("swage_table_results *", members) if rows else ffi.NULL

        def call(request: Any, summary: Any) -> int:
            return int(lib.swage_reweight_table(self.run, table.pointer, request, results, summary))

        fills = lib.swage_name(self.run, lib.SWAGE_LIST_HISTOGRAMS, ffi.NULL, 0)
        if fills or self.progress or self.writer or not 0 < self.weights.size <= _FEW_WEIGHTS:
            self._drive(call, None)
        else:  # too short to need interrupting, which costs a callback for each batch
            self._call(call, ffi.NULL)
        self.reasons = {row: text(results.reasons[row])
                        for row in _where(self.outcomes == int(Outcome.FAILED))}

    def _weigh(self, batch: Any, first: int) -> tuple[Array, NDArray[np.uint8]]:
        n = lib.swage_batch_size(batch)
        weights, q2, outcomes = np.empty((len(self.schemes), n)), np.empty(n), np.zeros(n, np.uint8)
        for row, scheme in zip(weights, self.schemes):
            check(lib.swage_batch_weights(batch, self.point, c_text(scheme),
                                          c_text(self.specialization), doubles(row)))
        # An event with a q2 and a weight is ok, which spares most events a call of their own.
        check(lib.swage_batch_values(batch, b"truth:q2", doubles(q2)))
        reason = ffi.new("char **")
        for event in _where(np.isnan(q2 + weights[0])):
            outcomes[event] = lib.swage_batch_outcome(batch, event, reason)
            if reason[0]:
                self.reasons[first + event] = text(reason[0])
        return weights, outcomes

    def _save(self, batch: Any) -> None:
        record = ffi.new("swage_record *")
        check(lib.swage_save_events(batch, record))
        try:
            check(lib.swage_writer_add_events(self.writer, record))
        finally:
            lib.swage_free(record.bytes)

    def _call(self, call: Callable[[Any, Any], int], deliver: Any,
              keep_waiting: Any = ffi.NULL) -> None:
        request = ffi.new("swage_reweight_request *", {
            "size": ffi.sizeof("swage_reweight_request"), "threads": self.threads or 0,
            "deliver": deliver, "keep_waiting": keep_waiting})
        result = ffi.new("swage_summary **")
        check(call(request, result))
        s = ffi.gc(result[0], lib.swage_free)
        self.summary = Summary(s.ok, s.unmatched, s.failed, _tallies(s.failures, s.n_failures),
                               _tallies(s.repairs, s.n_repairs))

    def _drive(self, call: Callable[[Any, Any], int],
               visit: Callable[[Any, int], None] | None) -> None:
        """The library works on another thread, so that this one can report and be interrupted."""
        def deliver(_context: Any, batch: Any, at: Any, _result: Any) -> bool:
            try:
                if visit:
                    visit(batch, at.first_event)
                if self.writer:
                    self._save(batch)
                if self.progress:
                    self._done = (at.first_event + lib.swage_batch_size(batch),
                                  at.bytes_done / at.bytes_total if at.bytes_total else None)
            except BaseException as error:
                self._error = self._error or error
            return self._error is None

        finished = threading.Event()

        def work() -> None:
            try:
                self._call(call, ffi.callback(_DELIVER, deliver),
                           ffi.callback("bool(void *)", lambda _context: self._error is None))
            except BaseException as error:
                self._error = self._error or error
            finally:
                finished.set()

        threading.Thread(target=work, name="swage").start()
        self._wait(finished)
        if self._error:
            raise self._error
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


def _where(mask: NDArray[np.bool_]) -> Iterable[int]:
    return map(int, mask.nonzero()[0])
