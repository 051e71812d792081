"""The `swage_table_reader` through which a run gets ROOT and Parquet files."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Generator, Iterator
from typing import Any

from .._ffi import c_texts, check, ffi, kept_text, lib, text
from ..errors import CancelledError, InvalidError, SwageError, UnknownError
from .columns import Cells, Table
from .ntuples import Need, Ntuple, choose_table, open_tables, read_ahead

_MEMBERS = dict(ffi.typeof("swage_table_reader").fields)
_STATUSES = {InvalidError: lib.SWAGE_INVALID, UnknownError: lib.SWAGE_UNKNOWN,
             CancelledError: lib.SWAGE_CANCELLED}


def _needs(needs: Any, n: int) -> list[Need]:
    return [(text(needs[i].name), needs[i].use) for i in range(n)]


class _Reader:
    """The library calls it on its own threads, one at a time."""

    def __init__(self, goes_on: Callable[[], bool], trees: dict[str, str],
                 threads: int | None) -> None:
        self.files = contextlib.ExitStack()
        self.foreign_error: BaseException | None = None  # one that no status stands for
        self.message = kept_text("")
        self._goes_on, self._trees, self._threads = goes_on, trees, threads
        self._table: Ntuple
        self._pieces: Generator[list[Cells] | None, None, None] | None = None
        self._kept: object = None

    def open(self, path: Any, needs: Any, n: int, file: Any) -> None:
        self.files.close()
        self._pieces = None
        table = self._table = choose_table(open_tables(text(path), self.files),
                                           [name for name, _ in _needs(needs, n)])
        self._kept = file.name, file.columns = kept_text(table.name), c_texts(table.columns)
        self._trees[text(path)] = table.tree
        file.n_columns, file.n_rows = len(table.columns), table.rows
        file.bytes, file.identity = table.size, table.identity

    def next(self, needs: Any, n: int, piece: Any) -> None:
        wanted, self._kept = _needs(needs, n), None
        if self._pieces is None:
            self._pieces = read_ahead(self._table.pieces(wanted, self._threads))
            self.files.callback(self._pieces.close)
        while (cells := next(self._pieces)) is None:
            if not self._goes_on():
                raise CancelledError("cancelled")
        self._kept = table = Table([(name, column) for (name, _), column in zip(wanted, cells)])
        piece[0] = table.pointer

    def callback(self, name: str) -> Any:
        def call(_context: Any, *arguments: Any) -> int:
            try:
                getattr(self, name)(*arguments)
            except BaseException as error:
                self.message = kept_text(str(error).replace("\0", "?"))
                self.foreign_error = None if isinstance(error, SwageError) else error
                return int(next((status for kind, status in _STATUSES.items()
                                 if isinstance(error, kind)), lib.SWAGE_IO))
            return int(lib.SWAGE_OK)

        return ffi.callback(_MEMBERS[name].type, call)


@contextlib.contextmanager
def table_reader(run: Any, reads_ids: bool = False, goes_on: Callable[[], bool] = lambda: True,
                 trees: dict[str, str] | None = None, threads: int | None = None) -> Iterator[None]:
    """Within it, swage_reweight and swage_read_events take ROOT and Parquet files too. `goes_on` is
    asked while a file is slow to read, and `trees` gets the tree of each file that is opened."""
    reader = _Reader(goes_on, {} if trees is None else trees, threads)
    members = {"size": ffi.sizeof("swage_table_reader"), "reads_ids": reads_ids,
               "open": reader.callback("open"), "next": reader.callback("next"),
               "error": ffi.callback(_MEMBERS["error"].type, lambda _context: reader.message)}
    check(lib.swage_set_table_reader(run, ffi.new("swage_table_reader *", members)))
    try:
        with reader.files:
            yield
    except SwageError as error:
        raise reader.foreign_error or error from None
    finally:
        lib.swage_set_table_reader(run, ffi.NULL)
