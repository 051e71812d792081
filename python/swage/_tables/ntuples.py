"""ROOT and Parquet files, read in pieces with uproot and pyarrow."""

from __future__ import annotations

import abc
import contextlib
import difflib
import hashlib
import importlib
import os
import queue
import threading
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from .._ffi import c_text, ffi, lib
from ..errors import FileError, InvalidError, SwageError, UnknownError
from .columns import Cells, to_cells

# A column's name and its use, one of SWAGE_USE_*.
Need = tuple[str, int]

_TREES = ("TTree", "TNtuple", "TNtupleD", "ROOT::RNTuple")
_BYTES_OF_PIECE = 12 << 20  # less makes the reading slower, and more only takes memory
_LEAST_ROWS, _MOST_ROWS = 1000, 200_000
_BYTES_OF_IDENTITY = 1 << 16
_MOST_THREADS = 4  # the rest of the reading holds the GIL


def need_module(module: str, purpose: str) -> Any:
    """Imports uproot, awkward or a part of pyarrow, or says how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        packages = "pyarrow" if module.startswith("pyarrow") else "uproot awkward"
        raise ImportError(f"{purpose} needs the Python module {module}: run 'pip install "
                          f"{packages}' or 'conda install -c conda-forge {packages}' "
                          f"({error})") from None


def identify(path: str) -> tuple[int, str, str]:
    """The format, one of SWAGE_TABLE_*; the file or URL; and the tree's name, if one is given."""
    encoded, length = c_text(path), ffi.new("size_t *")
    kind = lib.swage_identify_table(encoded, length)
    return kind, os.fsdecode(encoded[:length[0]]), os.fsdecode(encoded[length[0] + 1:])


def is_url(path: str) -> bool:
    kind, file, _ = identify(path)
    return kind != lib.SWAGE_TABLE_NONE and not os.path.exists(file)


@contextlib.contextmanager
def _reading(what: str) -> Iterator[None]:
    """A damaged file can raise any exception within uproot and pyarrow."""
    try:
        yield
    except (SwageError, ImportError, MemoryError):
        raise
    except Exception as error:
        reason = " ".join(str(error).split())[:300]
        hint = "" if isinstance(error, OSError) and error.errno else ", so it may be damaged"
        raise FileError(f"cannot read {what}{hint} ({type(error).__name__}: {reason})") from None


def _digest(*parts: bytes) -> int:
    return int.from_bytes(hashlib.blake2b(b"\0".join(parts), digest_size=8).digest(), "little")


def _count_processors() -> int:
    own = getattr(os, "sched_getaffinity", None)
    return len(own(0)) if own else os.cpu_count() or 1


def _rows_of_piece(bytes_of_row: float) -> int:
    return max(_LEAST_ROWS, min(_MOST_ROWS, int(_BYTES_OF_PIECE / max(bytes_of_row, 1))))


class Ntuple(abc.ABC):
    """One table of an open file."""

    name: str  # the file, and the tree after a colon
    tree = ""  # its path within a ROOT file
    columns: list[str]
    rows: int
    size: int  # of the file; with `identity` it tells one input from another
    identity: int

    @abc.abstractmethod
    def _arrays(self, names: list[str], threads: int) -> Iterator[Any]:
        """All rows of these columns, as one map from names to arrays after another."""

    def pieces(self, needs: Sequence[Need], threads: int | None = 1) -> Iterator[list[Cells]]:
        """All rows, in pieces of some megabytes that each have at least one. `threads` are those of
        the pass, of which all but one may unpack the file."""
        done, unpacking = 0, min((threads or _count_processors()) - 1, _MOST_THREADS)
        arrays = self._arrays(list(dict.fromkeys(name for name, _ in needs)), unpacking)
        while done < self.rows:
            with _reading(f"the rows from {done} on"):
                piece = next(arrays, None)
                if piece is None:
                    raise FileError(f"it ends after {done} of its {self.rows} rows")
                cells = [to_cells(name, piece[name], use) for name, use in needs]
            if len({column.rows for column in cells}) != 1:
                raise FileError(f"its columns differ in length, in the rows from {done} on")
            done += cells[0].rows
            if cells[0].rows:
                yield cells


class _RootTree(Ntuple):
    def __init__(self, file: str, directory: Any, path: str) -> None:
        self._tree = directory[path]
        self._is_rntuple = "RNTuple" in self._tree.classname
        self.name, self.tree, self.rows = f"{file}:{path}", path, int(self._tree.num_entries)
        self.columns = list(dict.fromkeys(
            self._tree.keys() if self._is_rntuple else self._tree.keys(full_paths=False)))
        self.size = directory.file.fEND
        self.identity = _digest(directory.file.uuid.bytes, os.fsencode(path), b"%d" % self.rows)

    def _arrays(self, names: list[str], threads: int) -> Iterator[Any]:
        return self._clusters(names) if self._is_rntuple else self._baskets(names, threads)

    def _baskets(self, names: list[str], threads: int) -> Iterator[Any]:
        # A name is never handed over as a pattern or an expression, since it may look like one.
        wanted = set(names)
        branches = [branch for branch in self._tree.values() if branch.name in wanted]
        if len(branches) > len(wanted):
            found = [branch.name for branch in branches]
            raise InvalidError(f"several branches are called '{max(found, key=found.count)}'")
        step = _rows_of_piece(sum(branch.member("fTotBytes") for branch in branches) / self.rows)
        with contextlib.ExitStack() as stack:
            pool = stack.enter_context(ThreadPoolExecutor(threads)) if threads > 1 else None
            yield from self._tree.iterate(filter_branch=lambda branch: branch.name in wanted,
                                          step_size=step, library="ak", how=dict,
                                          decompression_executor=pool)

    def _clusters(self, names: list[str]) -> Iterator[Any]:
        """uproot reads an RNTuple's column a whole cluster at a time."""
        fields, start = {name: self._tree[name] for name in names}, 0
        for cluster in self._tree.cluster_summaries:
            stop = cluster.num_first_entry + cluster.num_entries
            if stop - start >= _rows_of_piece(8 * len(names)) // 4 or stop == self.rows:
                yield {name: field.array(entry_start=start, entry_stop=stop, array_cache=None)
                       for name, field in fields.items()}
                start = stop


class _ParquetTable(Ntuple):
    def __init__(self, path: str, stream: Any) -> None:
        parquet = need_module("pyarrow.parquet", "reading a Parquet file")
        self.size = stream.seek(0, os.SEEK_END)
        stream.seek(max(0, self.size - _BYTES_OF_IDENTITY))
        tail = stream.read()
        if not tail.endswith((b"PAR1", b"PARE")):
            raise FileError("the file is cut short: it lacks the end of a Parquet file")
        stream.seek(0)
        self.identity = _digest(stream.read(_BYTES_OF_IDENTITY), tail)
        self._file = parquet.ParquetFile(stream, buffer_size=1 << 18, pre_buffer=False)
        self.name, self.rows = path, self._file.metadata.num_rows
        self.columns = list(self._file.schema_arrow.names)

    def _arrays(self, names: list[str], threads: int) -> Iterator[Any]:
        # One reader for all row groups would keep memory of each until its end.
        for group in range(self._file.num_row_groups):
            yield from self._file.iter_batches(_rows_of_piece(8 * len(names)), [group], names,
                                               use_threads=threads >= _MOST_THREADS)


def _open_root(file: str, stack: contextlib.ExitStack) -> tuple[Any, str]:
    """The file's top directory, and the tree that a URL names, if any."""
    need_module("awkward", "reading a ROOT file")
    uproot = need_module("uproot", "reading a ROOT file")
    if not os.path.exists(file):
        opened = uproot.open(file, array_cache=None)
        stack.callback(opened.file.close)
        return opened.file.root_directory, _without_cycle(opened.object_path.strip("/"))
    # Unlike uproot.open, this takes the name as it is, whatever colons it has.
    opened = stack.enter_context(uproot.ReadOnlyFile(
        os.path.abspath(file), array_cache=None, handler=uproot.MultithreadedFileSource,
        use_threads=False))
    if (size := os.path.getsize(file)) < opened.fEND:
        raise FileError(f"the file is cut short: it has {size} of its {opened.fEND} bytes")
    return opened.root_directory, ""


def _without_cycle(path: str) -> str:
    return path.partition(";")[0]


def _root_trees(file: str, tree: str, stack: contextlib.ExitStack) -> list[Ntuple]:
    directory, in_url = _open_root(file, stack)
    if in_url and file.rpartition(":")[2].strip("/").startswith(in_url):
        file, tree = file.rpartition(":")[0], in_url
    paths = [path for path, kind in directory.classnames(cycle=False).items() if kind in _TREES]
    if not paths:
        raise InvalidError("the file has no tree and no RNTuple")
    tree = tree.strip("/")
    if tree and _without_cycle(tree) not in paths:
        nearest = difflib.get_close_matches(tree, paths, 5, 0)
        others = f" The file also has {', '.join(nearest[1:])}" if nearest[1:] else ""
        raise UnknownError(f"unknown tree: '{tree}'; did you mean '{nearest[0]}'?{others}")
    return [_RootTree(file, directory, path) for path in ([tree] if tree else paths)]


def open_tables(path: str, stack: contextlib.ExitStack) -> list[Ntuple]:
    """The one table that the path names, or all of its file. They are open until the stack ends."""
    kind, file, tree = identify(path)
    with _reading("it"):
        if kind == lib.SWAGE_TABLE_ROOT:
            return _root_trees(file, tree, stack)
        if tree:
            raise InvalidError("a Parquet file has no trees; give its name alone")
        opened = (open(file, "rb") if os.path.exists(file) else
                  need_module("fsspec", "reading from a URL").open(file, "rb"))
        return [_ParquetTable(file, stack.enter_context(opened))]


def choose_table(tables: list[Ntuple], names: Sequence[str]) -> Ntuple:
    """The only table with all these columns. If none has them, it is the one that lacks the fewest,
    so that the library can name what is missing."""
    wanted = {name.lower() for name in names}
    lacking = [len(wanted - {column.lower() for column in table.columns}) for table in tables]
    best = [table for table, n in zip(tables, lacking) if n == min(lacking)]
    if len(best) > 1:
        fit = "have" if min(lacking) == 0 else "lack some of"
        raise InvalidError(f"several trees {fit} the card's columns; name one, as in "
                           f"{best[0].name}. The file has {', '.join(t.tree for t in tables)}")
    return best[0]


def read_ahead(pieces: Iterator[list[Cells]]) -> Generator[list[Cells] | None, None, None]:
    """The same pieces, each read on another thread while the one before it is in use. It gives None
    ten times a second while it waits, so that the caller can give up."""
    ready: queue.SimpleQueue[list[Cells] | BaseException] = queue.SimpleQueue()
    wanted, stopped = threading.Semaphore(1), threading.Event()

    def read() -> None:
        try:
            while wanted.acquire() and not stopped.is_set():
                ready.put(next(pieces))
        except BaseException as end:
            ready.put(end)

    threading.Thread(target=read, name="swage-read", daemon=True).start()
    try:
        while True:
            try:
                piece = ready.get(timeout=0.1)
            except queue.Empty:
                yield None
                continue
            if isinstance(piece, StopIteration):
                return
            if isinstance(piece, BaseException):
                raise piece
            wanted.release()
            yield piece
    finally:
        stopped.set()
        wanted.release()
