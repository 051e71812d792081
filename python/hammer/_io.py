"""Records and their streams."""

from __future__ import annotations

import dataclasses
import enum
import struct
from typing import Any, BinaryIO

from ._calls import lib, logger
from ._cython import lenient
from ._errors import RangeError
from ._spelling import BothSpellings

Group = frozenset[frozenset[int]]

_FRAME = struct.Struct("<BI")


class RecordType(enum.IntEnum):
    UNDEFINED = ord("u")
    HEADER = lib.SWAGE_RECORD_HEADER
    EVENT = lib.SWAGE_RECORD_EVENTS
    HISTOGRAM = lib.SWAGE_RECORD_HISTOGRAM
    RATE = lib.SWAGE_RECORD_RATES
    HISTOGRAM_DEFINITION = lib.SWAGE_RECORD_DEFINITION

    @classmethod
    def _missing_(cls, value: object) -> RecordType | None:
        return cls(ord(value)) if isinstance(value, str) and len(value) == 1 else None

    def __hash__(self) -> int:
        return hash(chr(self))  # so that a buffer's kind finds it in a set or a dict


class _Kind(str):
    """A letter that is also equal to its RecordType."""

    def __eq__(self, other: object) -> bool:
        return other in (ord(self), str(self))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(str(self))

    def __index__(self) -> int:
        return ord(self)


@dataclasses.dataclass
class HistoInfo:
    name: str = ""
    scheme: str = ""
    specialization: str = ""
    eventGroupId: Group = frozenset()

    @property
    def event_group_id(self) -> Group:
        return self.eventGroupId

    @event_group_id.setter
    def event_group_id(self, group: Group) -> None:
        self.eventGroupId = group


class IOBuffer(bytearray):
    """One record's bytes. In a stream they follow its kind and a little-endian u32 length."""

    def __init__(self, kind: int | str = RecordType.UNDEFINED, length: int = 0,
                 start: Any = None) -> None:
        super().__init__(memoryview(start)[:length or None] if start else length)
        self._kind = RecordType(kind)  # type: ignore[arg-type]

    @property
    def kind(self) -> Any:
        """Equal to both RecordType.EVENT and chr(RecordType.EVENT), for example."""
        return _Kind(chr(self._kind))

    @kind.setter
    def kind(self, kind: Any) -> None:
        self._kind = RecordType(kind)

    @property
    def length(self) -> int:
        return self.__len__()

    len = length

    @property
    def start(self) -> memoryview:
        return memoryview(self)

    def init(self, size: int) -> None:
        self[:] = bytes(size)

    @lenient
    def init_from_size(self, size: int = 0) -> None:
        self.init(size)

    @lenient
    def save(self, file: BinaryIO) -> None:
        if self.length >= 2**32:
            raise RangeError("a record cannot have 4 GiB or more")
        if self._kind != RecordType.UNDEFINED:
            file.write(_FRAME.pack(self._kind, self.length))
            file.write(self)

    @lenient
    def load(self, file: BinaryIO) -> bool:
        """Whether it read a record. If not, the kind is UNDEFINED."""
        self._kind = RecordType.UNDEFINED
        self.clear()
        frame = file.read(_FRAME.size)
        if not frame:
            return False
        if frame[0] not in b"bedhr":
            logger.error("no record starts at this place of the stream")
            return False
        kind, size = _FRAME.unpack(frame.ljust(_FRAME.size, b"\xff"))
        while part := file.read(min(size - self.length, 1 << 24)):  # the size may be damaged
            self.extend(part)
        if self.length < size:
            logger.error("the stream ends within a record")
            self.clear()
            return False
        self._kind = RecordType(kind)
        return True

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return IOBuffer, (int(self._kind), self.length, bytes(self))

    def __repr__(self) -> str:
        return f"<IOBuffer: {self._kind.name}, {self.length} bytes>"

    __str__ = __repr__


class IOBuffers(list[IOBuffer]):
    def size(self) -> int:
        return len(self)

    def empty(self) -> bool:
        return not self

    def at(self, index: int) -> IOBuffer:
        return self[index]

    def front(self) -> IOBuffer:
        return self[0]

    def back(self) -> IOBuffer:
        return self[-1]

    begin, rbegin = list.__iter__, list.__reversed__

    @lenient
    def save(self, file: BinaryIO) -> None:
        for buffer in self:
            buffer.save(file)


class RootIOBuffer(BothSpellings):
    """A record in memory of a fixed size, for the branches of a ROOT tree."""

    def __init__(self) -> None:
        self.kind: int = RecordType.UNDEFINED
        self.init(0)

    def init(self, max_size: int) -> None:
        self.length, self.maxLength, self.start = 0, max_size, bytearray(max_size)

    def assign(self, buffer: IOBuffer) -> RootIOBuffer:
        if buffer.length > self.maxLength:
            raise IndexError("the record does not fit into the RootIOBuffer")
        self.kind, self.length = RecordType(buffer.kind), buffer.length
        self.start[:self.length] = buffer
        return self

    __assign__ = assign
