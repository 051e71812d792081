"""Saving and loading. What is saved is in Swage's format; Hammer's own records load too."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from ._calls import ffi, kept_text, lib, logged, logger, require, text
from ._events import Events
from ._histograms import group_of
from ._io import HistoInfo, IOBuffer, IOBuffers, RecordType
from ._session import BEHAVIOUR


def _take(record: Any) -> IOBuffer:
    with ffi.gc(record.bytes, lib.swage_free) as memory:
        return IOBuffer(record.kind, record.size, ffi.buffer(memory, record.size))


def _save(function: Any, source: Any) -> IOBuffer:
    record = ffi.new("swage_record *")
    return _take(record) if logged(function(source, record)) else IOBuffer()


def _is_of_kind(buffer: IOBuffer, kind: RecordType) -> bool:
    if buffer.kind != kind:
        logger.error(f"the record is of the kind '{buffer.kind}', not '{chr(kind)}'")
    return bool(buffer.kind == kind)


@contextlib.contextmanager
def _record_of(buffer: IOBuffer) -> Iterator[Any]:
    with ffi.from_buffer(buffer) as memory:
        yield ffi.new("swage_record *", (ord(buffer.kind), buffer.length, memory))


class Records(Events):
    def saveRunHeader(self) -> IOBuffer:
        return _save(lib.swage_save_header, self._run)

    def saveRates(self) -> IOBuffer:
        return _save(lib.swage_save_rates, self._run)

    def saveEventWeights(self) -> IOBuffer:
        return _save(lib.swage_save_events, self._batch)

    def saveHistogram(self, name: str | HistoInfo, *rest: Any, **keywords: Any) -> IOBuffers:
        """(name; optionally scheme, specialization; optionally a group of event IDs), or a
        HistoInfo: the definition, then the histograms that match."""
        if isinstance(name, HistoInfo):
            return self._save_matching(name.name, name.scheme, name.specialization,
                                       name.eventGroupId)
        if rest and not isinstance(rest[-1], str):
            rest, keywords["group"] = rest[:-1], rest[-1]
        return self._save_matching(name, *rest, **keywords)

    def writeRunHeader(self, file: BinaryIO) -> None:
        self.saveRunHeader().save(file)

    def writeRates(self, file: BinaryIO) -> None:
        self.saveRates().save(file)

    def writeEventWeights(self, file: BinaryIO) -> None:
        self.saveEventWeights().save(file)

    def writeHistogram(self, file: BinaryIO, *which: Any, **keywords: Any) -> None:
        self.saveHistogram(*which, **keywords).save(file)

    def loadRunHeader(self, buffer: IOBuffer, merge: bool = False) -> bool:
        # How this object behaves is not for a file to say.
        kept = {name: self._flag("Swage", name) for name in BEHAVIOUR}
        loaded = self._load(buffer, RecordType.HEADER, merge)
        for name, value in kept.items():
            self._set_flag("Swage", name, value)
        return loaded is not None

    def loadRates(self, buffer: IOBuffer, merge: bool = False) -> bool:
        return self._load(buffer, RecordType.RATE, merge) is not None

    def loadEventWeights(self, buffer: IOBuffer, merge: bool = False) -> bool:
        with _record_of(buffer) as record:
            return _is_of_kind(buffer, RecordType.EVENT) and self._load_event(record, merge)

    def loadHistogramDefinition(self, buffer: IOBuffer, merge: bool = False) -> str:
        """Its name, or ""."""
        return (self._load(buffer, RecordType.HISTOGRAM_DEFINITION, merge) or HistoInfo()).name

    def loadHistogram(self, buffer: IOBuffer, merge: bool = False) -> HistoInfo:
        """Contents that do not fit those that are there raise an Error."""
        return self._load(buffer, RecordType.HISTOGRAM, merge) or HistoInfo()

    def _save_matching(self, name: str, scheme: str | None = None,
                       specialization: str | None = None,
                       group: Iterable[Iterable[int]] | None = None) -> IOBuffers:
        texts = list(map(kept_text, (name, scheme, specialization)))
        processes = [ffi.new("uint64_t[]", sorted(id)) for id in group or ()]
        ids = ffi.new("swage_event_id[]", [(id, len(id)) for id in processes])
        key = ffi.new("swage_record_key *", (*texts, ids if processes else ffi.NULL, len(ids)))
        place, n = ffi.new("swage_record **"), ffi.new("size_t *")
        logged(lib.swage_save_histogram(self._run, key, place, n))
        records = ffi.gc(place[0], lib.swage_free)
        return IOBuffers(_take(records[i]) for i in range(n[0]))

    def _load(self, buffer: IOBuffer, kind: RecordType, merge: bool) -> HistoInfo | None:
        if not _is_of_kind(buffer, kind):
            return None
        place = ffi.new("swage_record_key **")
        with _record_of(buffer) as record:
            status = lib.swage_load_record(self._run, record, bool(merge), place)
        if status == lib.SWAGE_MISMATCH and kind == RecordType.HISTOGRAM:
            require(status)
        if not logged(status):
            return None
        key = ffi.gc(place[0], lib.swage_free)
        return HistoInfo(text(key.histogram), text(key.scheme), text(key.specialization),
                         group_of(key.ids, key.n_ids))
