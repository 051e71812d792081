"""The command's child processes, which read and write ROOT and Parquet files for it, and
translate WCxf.

They talk over the socket at descriptor 3. A message is a line of JSON, followed by as many bytes as
its member "bytes" says, in parts that are each padded to 8 bytes. cli/child.h has the other end.
"""

from __future__ import annotations

import contextlib
import json
import os
import signal
import socket
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from . import wcxf
from ._layouts import describe
from ._log import collect
from ._tables.columns import CELL_TYPES, DTYPES, Cells
from ._tables.ntuples import Ntuple, choose_table, open_tables, read_ahead
from ._tables.sheet import Rows
from ._tables.weights_file import WeightsFiles
from .errors import SwageError

_DESCRIPTOR, _ALIGNMENT = 3, 8
_BYTES_OF_MESSAGE = 1 << 21  # so that the command finds the rows in its cache
_MOST_BUFFERS = 512  # of one system call


class _Channel:
    def __init__(self) -> None:
        self._socket = socket.socket(fileno=_DESCRIPTOR)
        self._stream = self._socket.makefile("rb")
        self._content, self._at = b"", 0

    def receive(self) -> Any:
        """None once the command has ended."""
        line = self._stream.readline()
        if not line.endswith(b"\n"):
            return None
        message = json.loads(os.fsdecode(line))
        self._content, self._at = self._stream.read(message.get("bytes", 0)), 0
        return message if len(self._content) == message.get("bytes", 0) else None

    def array(self, dtype: Any, n: int) -> NDArray[Any]:
        """The next part of the message that was received last."""
        array = np.frombuffer(self._content, dtype, n, self._at)
        self._at += array.nbytes + -array.nbytes % _ALIGNMENT
        return array

    def send(self, message: dict[str, Any], parts: Sequence[NDArray[Any]] = ()) -> None:
        buffers: list[Any] = []
        for part in parts:
            buffers += np.ascontiguousarray(part).view(np.uint8), bytes(-part.nbytes % _ALIGNMENT)
        line = json.dumps({**message, "bytes": sum(map(len, buffers))}, ensure_ascii=False)
        buffers.insert(0, os.fsencode(line + "\n"))
        for start in range(0, len(buffers), _MOST_BUFFERS):
            some = buffers[start:start + _MOST_BUFFERS]
            if (sent := self._socket.sendmsg(some)) < sum(map(len, some)):
                self._socket.sendall(b"".join(some)[sent:])


def _send_piece(channel: _Channel, piece: list[Cells]) -> None:
    rows = piece[0].rows
    step = max(1, rows * _BYTES_OF_MESSAGE // max(1, sum(cells.values.nbytes for cells in piece)))
    step += -step % 256  # whole chunks of the library
    for start in range(0, rows, step):
        part = [cells.part(start, start + step) for cells in piece]
        forms = [[CELL_TYPES[values.dtype], len(values), offsets is not None]
                 for values, offsets in part]
        channel.send({"rows": part[0].rows, "columns": forms},
                     [array for values, offsets in part for array in (offsets, values)
                      if array is not None])


def _read(channel: _Channel) -> None:
    """After "read", all rows follow unasked."""
    table: Ntuple
    with contextlib.ExitStack() as files:
        while request := channel.receive():
            if request["do"] == "describe":
                channel.send(describe(request["path"]))
            elif request["do"] == "open":
                files.close()
                table = choose_table(open_tables(request["path"], files),
                                     [name for name, _ in request["needs"]])
                channel.send({"name": table.name, "tree": table.tree, "columns": table.columns,
                              "rows": table.rows, "size": table.size,
                              "identity": str(table.identity)})
            else:
                pieces = table.pieces(request["needs"], request["threads"])
                for piece in filter(None, read_ahead(pieces)):
                    _send_piece(channel, piece)


def _receive_rows(channel: _Channel, message: Any, columns: int) -> Rows:
    n = message["rows"]
    values = channel.array(np.float64, columns * n).reshape(columns, n)
    outcomes, ids = channel.array(np.uint8, n), {}
    for name, cell_type, n_values, is_text in message["ids"]:
        offsets = channel.array(np.int64, n + 1) if is_text else None
        ids[name] = Cells(channel.array(DTYPES[cell_type], n_values), offsets)
    return Rows(message["input"], 0, message["last"], values, outcomes, dict(message["reasons"]),
                ids, message["typed"])


def _write(channel: _Channel) -> None:
    """Only the first message and "commit" get an answer."""
    if not (start := channel.receive()):
        return
    files = WeightsFiles(start["paths"], start["names"], start["ids"],
                         lambda _: str(message["tree"]))
    with contextlib.closing(files):
        channel.send({})
        while message := channel.receive():
            if message["do"] == "commit":
                files.commit()
                channel.send({})
            else:
                files.add(_receive_rows(channel, message, len(start["names"])))


def _show_warning(message: object, category: type[Warning], *_: object, **__: object) -> None:
    """awkward shows its deprecations by default, though a user can do nothing about them."""
    if not issubclass(category, (DeprecationWarning, FutureWarning)):
        print(f"swage: warning: {message}", file=sys.stderr)


def _wcxf(channel: _Channel) -> None:
    if not (message := channel.receive()):
        return
    with collect() as remarks:
        point, summary = wcxf.read_for(message["path"], message["classes"],
                                       message.get("wcxf-scale"), message.get("eta-ew"))
    values = [{"space": name.partition(":")[0], "name": name.partition(":")[2], "re": value.real,
               "im": value.imag} for name, value in point.items()]
    channel.send({"point": values, "summary": summary, "warnings": remarks})


def _leave(*_: object) -> NoReturn:
    raise SystemExit


def main(task: str) -> NoReturn:
    """Ends the process when the command has ended, or after it has been told of a failure."""
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _leave)
    warnings.showwarning = _show_warning
    channel = _Channel()
    with contextlib.suppress(SystemExit, ConnectionError):
        try:
            {"read": _read, "write": _write, "wcxf": _wcxf}[task](channel)
        except (SwageError, ImportError, MemoryError) as error:
            channel.send({"error": str(error) or "out of memory"})
    os._exit(0)  # without waiting for a thread that reads ahead
