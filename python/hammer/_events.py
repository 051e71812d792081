"""The event loop, on a batch that always holds one event."""

from __future__ import annotations

import enum
import itertools
import math
from collections.abc import Iterable
from typing import Any

from ._calls import c_text, ffi, lib, logged, logger, require, text
from ._errors import Error, InitializationError, NumericalError
from ._log import Log
from ._process import Process
from ._rates import Rates
from ._session import Names, counted


class PAction(enum.IntEnum):
    ALL = 0
    WEIGHTS = 1
    HISTOGRAMS = 2


def _or_zero(weight: float) -> float:
    """The run has warned of the transition that the scheme lacks."""
    return 0.0 if math.isnan(weight) else weight


class Events(Rates):
    def __init__(self) -> None:
        super().__init__()
        self.initEvent()

    def initEvent(self, weight: float = 1.0) -> None:
        weight = float(weight)
        lib.swage_batch_clear(self._batch)
        self._choices: list[tuple[Any, str, list[Any]]] = []
        self._reported = False
        require(lib.swage_batch_add_event(self._batch, weight))

    def setEventBaseWeight(self, weight: float) -> None:
        require(lib.swage_batch_set_base_weight(self._batch, 0, weight))

    def addProcess(self, process: Process) -> int:
        """The process ID, or 0 if it is rejected. The process loses its radiative photons."""
        if process._disabled:
            return 0
        tree, id = process._prepare(), ffi.new("uint64_t *")
        if tree is None:
            require(lib.swage_batch_fail_event(self._batch, 0, b"a particle is a daughter twice"))
        elif len(tree):
            status = lib.swage_batch_add_process(self._batch, tree, len(tree), id)
            if status == lib.SWAGE_STATE:
                raise InitializationError("addProcess needs initRun first")
            logged(status)
        if not id[0]:  # the caller may take this for a rejection, and never process the event
            self._reported = self._failed()
        return int(id[0])

    def removeProcess(self, id: int) -> None:
        logged(lib.swage_batch_remove_process(self._batch, 0, id))

    def fillEventHistogram(self, name: str, values: Iterable[float]) -> None:
        self._choose(lib.swage_batch_bin_values, name, list(values))

    def setEventHistogramBin(self, name: str, bins: Iterable[int]) -> None:
        self._choose(lib.swage_batch_bin_indices, name, list(bins))

    def processEvent(self, what: int = PAction.ALL) -> None:
        """An event that fails fills nothing and has the weight 0. It is logged, or with
        `ProcessCalc: {CheckForNaNs: true}` raised as a NumericalError."""
        if PAction(what) != PAction.HISTOGRAMS:
            logged(lib.swage_batch_compute(self._batch))
        if reason := self._failure():
            if self._flag("ProcessCalc", "CheckForNaNs"):
                raise NumericalError(f"the event has failed: {reason}")
            self._reported = self._failed()
        elif what != PAction.WEIGHTS:
            logged(lib.swage_batch_fill(self._batch))

    def getWeight(self, scheme: str, processes: str | Iterable[Any] | None = None,
                  specialization: str = "") -> float:
        """The base weight times the weights of all processes, or of those given by IDs or by lists
        of vertex strings. The specialization may also come second."""
        if isinstance(processes, str):
            return self.getWeight(scheme, None, processes)
        ids: set[int] = set()
        for each in () if processes is None else processes:
            ids.update(self._matching(each) if isinstance(each, Iterable) else [each])
        if not self._is_applied(specialization) or self._failed():
            return 0.0
        if not ids:
            weight = ffi.new("double *")
            require(lib.swage_batch_weights(self._batch, self._point(), c_text(scheme),
                                            c_text(self._meant(specialization)), weight))
            return _or_zero(weight[0])
        weights = self.getWeights(scheme, specialization)
        if missing := ids - weights.keys():
            raise Error(f"the event has no process {min(missing)}")
        return float(math.prod((weights[id] for id in sorted(ids)),
                               start=lib.swage_batch_base_weight(self._batch, 0)))

    def getWeights(self, scheme: str, specialization: str = "") -> dict[int, float]:
        """Without the base weight. Processes with one ID have the product of their weights."""
        ids = self._process_ids()
        weights = ffi.new("double[]", len(ids))
        if self._is_applied(specialization) and not self._failed():
            require(lib.swage_batch_process_weights(self._batch, 0, self._point(), c_text(scheme),
                                                    c_text(self._meant(specialization)), weights))
        found = dict.fromkeys(sorted(ids), 1.0)
        for id, weight in zip(ids, weights):
            found[id] *= _or_zero(weight)
        return found

    def _load_event(self, record: Any, merge: bool) -> bool:
        """Bins that were chosen before stay chosen."""
        if merge and self._process_ids():
            return logged(lib.swage_load_events(self._batch, record, True))
        choices, self._choices, self._reported = self._choices, [], False
        lib.swage_batch_clear(self._batch)
        if logged(lib.swage_load_events(self._batch, record, False)):
            if lib.swage_batch_size(self._batch) == 1:
                for choice in choices:
                    self._choose(*choice)
                return True
            logger.error("the record is not of one event")
        self.initEvent()
        require(lib.swage_batch_fail_event(self._batch, 0, b"its record could not be loaded"))
        return False

    def _choose(self, function: Any, name: str, numbers: list[Any]) -> None:
        if logged(function(self._batch, 0, c_text(name), numbers, len(numbers))):
            self._choices.append((function, name, numbers))

    def _process_ids(self) -> list[int]:
        ids = ffi.new("uint64_t[]", lib.swage_batch_processes(self._batch, 0, ffi.NULL, 0))
        lib.swage_batch_processes(self._batch, 0, ids, len(ids))
        return list(ids)

    def _matching(self, vertices: Names) -> Iterable[int]:
        ids = self._process_ids()
        matched = ffi.new("bool[]", len(ids))
        known = logged(lib.swage_batch_match(self._batch, 0, *counted(vertices), matched), Log.WARN)
        return itertools.compress(ids, list(matched) if known else [])

    def _failure(self) -> str:
        reason = ffi.new("char **")
        lib.swage_batch_outcome(self._batch, 0, reason)
        return text(reason[0]) if reason[0] else ""

    def _failed(self) -> bool:
        """Logs the reason, unless that has been done."""
        reason = self._failure()
        if reason and not self._reported:
            logger.error(f"the event has failed, and has the weight 0: {reason}")
        return bool(reason)

    def _is_applied(self, specialization: str) -> bool:
        if specialization and specialization not in self.appliedWCSpecializationsInWeights():
            logger.error(f"the specialization '{specialization}' is not applied to weights")
            return False
        return True
