"""Files with a row of results for each event: ROOT, Parquet, and CSV, plain or gzip."""

from __future__ import annotations

import abc
import contextlib
import csv
import gzip
import io
import os
import re
import shutil
import tempfile
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._common import place
from .._ffi import MACROS, c_text, check, ffi, lib
from ..errors import FileError, InvalidError
from .columns import Cells, offsets_of, text_cells
from .ntuples import identify, need_module
from .sheet import Rows

_MARK = MACROS["SWAGE_WEIGHTS_MARK"]
_PLACEHOLDERS = re.compile(r"\{(name|dir|n)\}")
_MOST_ROWS, _MOST_VALUES = 1 << 17, 1 << 21  # of a basket or a row group
_USUAL_TREE = "weights"


def output_paths(pattern: str, inputs: Sequence[str]) -> list[str]:
    """One path for all inputs; or one for each, if the pattern has {name}, {dir} or {n}."""
    if not _PLACEHOLDERS.search(pattern) or not inputs:
        return [pattern]
    paths: dict[str, str] = {}
    for index, path in enumerate(inputs):
        folder, name = os.path.split(identify(path)[1])
        name = re.sub(r"(?<=.)\.[^.]*$", "", re.sub(r"\.gz$", "", name))
        parts = {"name": name, "dir": folder or ".", "n": str(index)}
        output = _PLACEHOLDERS.sub(lambda match: parts[match[1]], pattern)
        if os.path.realpath(output) in paths:
            raise InvalidError(f"two inputs would have their weights in {output}; put {{n}}, the "
                               "number of the input, in its name")
        paths[os.path.realpath(output)] = output
    return list(paths.values())


class _Output(io.RawIOBase):
    """A `swage_output` as a stream: the file appears at the commit, or not at all."""

    def __init__(self, path: str) -> None:
        self._output, self._size = ffi.new("swage_output **"), 0
        check(lib.swage_output_open(c_text(path), self._output))

    def writable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._size

    def write(self, content: Any) -> int:
        view = ffi.from_buffer(content)
        if self._output[0]:  # a writer that is given up may still write its end
            check(lib.swage_output_write(self._output[0], view, len(view)))
        self._size += len(view)
        return len(view)

    def commit(self) -> None:
        check(lib.swage_output_commit(self._output[0]))

    def discard(self) -> None:
        lib.swage_output_free(self._output[0])
        self._output[0] = ffi.NULL


class _Writer(abc.ABC):
    def __init__(self, path: str, names: Sequence[str], ids: Sequence[str], tree: str) -> None:
        self._path, self._names, self._ids, self._tree = path, list(names), list(ids), tree
        self._stack = contextlib.ExitStack()
        self._output = _Output(path)
        try:
            self._start()
        except BaseException:
            self.discard()
            raise

    @abc.abstractmethod
    def _start(self) -> None:
        ...

    @abc.abstractmethod
    def add(self, rows: Rows) -> None:
        ...

    def _end(self) -> None:
        self._stack.close()

    def commit(self) -> None:
        self._end()
        self._output.commit()

    def discard(self) -> None:
        self._output.discard()
        with contextlib.suppress(Exception):
            self._stack.close()


class _Csv(_Writer):
    """As the command writes it."""

    def _start(self) -> None:
        stream: Any = self._output
        if self._path.lower().endswith(".gz"):
            stream = self._stack.enter_context(gzip.GzipFile("", "wb", 1, stream, mtime=0))
        self._stream, self._written = stream, 0
        names = [f"scheme:{name}" if name in ("event", "status") else name for name in self._names]
        names = ["event", "status", *names]
        self._write([map(self._harmless, names + [f"column:{name}" if name in names else name
                                                  for name in self._ids])])

    @staticmethod
    def _harmless(cell: str) -> str:
        """A spreadsheet must not take text for a formula."""
        is_number = re.fullmatch(r"[-+][\d.]+([eE][-+]?\d+)?", cell)
        return f"'{cell}" if re.match(r" *[-+=@\t\r]", cell) and not is_number else cell

    def _write(self, lines: Any) -> None:
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(lines)
        self._stream.write(text.getvalue().encode("utf-8", "surrogateescape"))

    def _id(self, cells: Cells) -> Any:
        if cells.offsets is not None:
            return map(self._harmless, cells.texts())
        values = cells.values
        return (values.view(np.uint8) if values.dtype == bool else values).tolist()

    def add(self, rows: Rows) -> None:
        n = len(rows.outcomes)
        statuses = np.where(rows.outcomes == lib.SWAGE_EVENT_OK, "ok", "unmatched").tolist()
        for row, reason in rows.reasons.items():
            statuses[row] = f"failed: {reason}"
        values = np.where(np.isnan(rows.values), "", rows.values.astype(object)).tolist()
        ids = [self._id(rows.ids[name]) if name in rows.ids else [""] * n for name in self._ids]
        self._write(zip(range(self._written, self._written + n), statuses, *values, *ids))
        self._written += n


def _parse_ids(cells: Cells, dtype: Any) -> NDArray[Any] | None:
    """The numbers that the texts spell, if they are all of that type. An ID such as 007 is text."""
    texts = cells.texts()
    try:
        if dtype == np.float64:
            return np.array([float(cell or "nan") for cell in texts])
        numbers = np.array([int(cell) for cell in texts], dtype=object)
        limits = np.iinfo(dtype)
        fits = not len(texts) or limits.min <= numbers.min() <= numbers.max() <= limits.max
        return numbers.astype(dtype) if fits else None
    except ValueError:
        return None


def _guess_type(cells: Cells) -> Any:
    """For the IDs of a text file. None is text."""
    texts = cells.texts()
    if any(re.fullmatch(r"[-+]?(0\d+|\d{21,})|.*_.*", cell) for cell in texts):
        return None
    return next((np.dtype(dtype) for dtype in (np.int64, np.uint64, np.float64)
                 if _parse_ids(cells, dtype) is not None), None)


def _convert_id(cells: Cells, dtype: Any, has_type: bool) -> Cells:
    """The cells in the type that the column has had so far."""
    if dtype is None:
        return cells if cells.offsets is not None else text_cells(map(str, cells.values.tolist()))
    if cells.offsets is None:
        with np.errstate(invalid="ignore"):
            values: NDArray[Any] | None = cells.values.astype(dtype)
        if cells.values.dtype != dtype and cells.values.tolist() != np.asarray(values).tolist():
            values = None
    else:
        values = None if has_type else _parse_ids(cells, dtype)
    if values is None:
        raise InvalidError(f"its first cells are {dtype}, and later ones do not fit that type; "
                           "write CSV, or a file for each input")
    return Cells(values)


def _join(parts: list[Cells]) -> Cells:
    values = np.concatenate([part.values for part in parts])
    if parts[0].offsets is None:
        return Cells(values)
    return Cells(values, offsets_of(np.concatenate(
        [np.diff(part.offsets) for part in parts if part.offsets is not None])))


def _reason_cells(rows: Rows) -> Cells:
    failed, counts = text_cells(rows.reasons.values()), np.zeros(len(rows.outcomes), np.int64)
    counts[list(rows.reasons)] = np.diff(np.asarray(failed.offsets))
    return Cells(failed.values, offsets_of(counts))


class _Columnar(_Writer):
    """Gathers rows into blocks of a fixed size, so that a file does not depend on the timing."""

    def _start(self) -> None:
        self._waiting: list[tuple[list[Cells], bool]] = []  # and whether their IDs have types
        self._id_types: list[Any] | None = None
        self._block = max(1000, min(_MOST_ROWS, _MOST_VALUES // max(len(self._names), 1)))
        names = [self._plain(name) for name in self._names]
        names = ["status", "reason", *(f"scheme_{name}" if name in ("status", "reason") else name
                                       for name in names)]
        self._headings = names + [f"column_{name}" if name in names else name
                                  for name in map(self._plain, self._ids)]
        if len(set(self._headings)) < len(self._headings):
            raise InvalidError("two columns would be called "
                               f"'{max(self._headings, key=self._headings.count)}'")

    def _plain(self, name: str) -> str:
        return name

    @abc.abstractmethod
    def _write(self, columns: dict[str, Cells]) -> None:
        """The first call has set the types."""

    def add(self, rows: Rows) -> None:
        if not len(rows.outcomes):
            return
        blank = Cells(np.empty(0, np.uint8), np.zeros(len(rows.outcomes) + 1, np.int64))
        ids = [rows.ids.get(name, blank) for name in self._ids]
        self._waiting.append((
            [Cells(rows.outcomes.astype(np.int32)), _reason_cells(rows),
             *map(Cells, rows.values.copy()),
             *(Cells(values.copy(), None if offsets is None else offsets.copy())
               for values, offsets in ids)], rows.ids_have_types))
        while sum(columns[0].rows for columns, _ in self._waiting) >= self._block:
            self._flush()

    def _type_ids(self) -> None:
        first = len(self._headings) - len(self._ids)
        if self._id_types is None:
            has_types = self._waiting[0][1]
            alike = [columns[first:] for columns, typed in self._waiting if not typed]
            self._id_types = [
                (cells.values.dtype if cells.offsets is None else None) if has_types else
                _guess_type(_join([ids[k] for ids in alike]).part(0, self._block))
                for k, cells in enumerate(self._waiting[0][0][first:])]
        for columns, has_types in self._waiting:
            for k, (name, dtype) in enumerate(zip(self._ids, self._id_types), first):
                with place(f"the ID column '{name}'"):
                    columns[k] = _convert_id(columns[k], dtype, has_types)

    def _flush(self) -> None:
        self._type_ids()
        joined = [_join(list(parts)) for parts in zip(*(columns for columns, _ in self._waiting))]
        self._write({name: cells.part(0, self._block)
                     for name, cells in zip(self._headings, joined)})
        n = joined[0].rows
        self._waiting = ([([cells.part(self._block, n) for cells in joined], True)]
                         if n > self._block else [])

    def _end(self) -> None:
        if self._waiting:
            self._flush()
        elif self._id_types is None:  # there was no row
            empty = [Cells(np.empty(0, np.int32)), text_cells([]),
                     *[Cells(np.empty(0))] * len(self._names),
                     *[Cells(np.empty(0, np.int64))] * len(self._ids)]
            self._write(dict(zip(self._headings, empty)))
        super()._end()


class _Parquet(_Columnar):
    def _start(self) -> None:
        super()._start()
        self._pyarrow = need_module("pyarrow", "writing a Parquet file")
        self._parquet = need_module("pyarrow.parquet", "writing a Parquet file")
        self._file: Any = None

    def _array(self, cells: Cells) -> Any:
        pyarrow = self._pyarrow
        if cells.offsets is None:
            return pyarrow.array(cells.values)
        buffers = [None, pyarrow.py_buffer(cells.offsets), pyarrow.py_buffer(cells.values)]
        array = pyarrow.Array.from_buffers(pyarrow.large_binary(), cells.rows, buffers)
        try:
            return array.cast(pyarrow.string())
        except pyarrow.ArrowInvalid:  # it is not UTF-8
            return pyarrow.array(cells.texts(), pyarrow.string())

    def _write(self, columns: dict[str, Cells]) -> None:
        table = self._pyarrow.table({name: self._array(cells) for name, cells in columns.items()},
                                    metadata={"title": _MARK})
        if self._file is None:
            self._file = self._stack.enter_context(self._parquet.ParquetWriter(
                self._output, table.schema, use_dictionary=["status", "reason"],
                store_schema=False))
            self._file.add_key_value_metadata({"title": _MARK})
        self._file.write_table(table)


class _Root(_Columnar):
    """uproot must seek, so it writes to a file without a name, which is copied at the end."""

    def _start(self) -> None:
        super()._start()
        self._awkward = need_module("awkward", "writing a ROOT file")
        uproot = need_module("uproot", "writing a ROOT file")
        beside = os.path.dirname(os.path.realpath(self._path))
        self._spool = self._stack.enter_context(
            tempfile.TemporaryFile(dir=beside if os.access(beside, os.W_OK) else None))
        self._file = uproot.recreate(self._spool, compression=uproot.LZ4(1))
        self._branches: Any = None

    def _plain(self, name: str) -> str:
        """These characters have a meaning in the description of a leaf."""
        return re.sub(r"[][:/]", "_", name)

    def _array(self, cells: Cells) -> Any:
        if cells.offsets is None:
            return cells.values
        awkward = self._awkward
        letters = awkward.contents.NumpyArray(cells.values, parameters={"__array__": "char"})
        return awkward.Array(awkward.contents.ListOffsetArray(
            awkward.index.Index64(cells.offsets), letters, parameters={"__array__": "string"}))

    def _write(self, columns: dict[str, Cells]) -> None:
        if self._branches is None:
            types = {name: cells.values.dtype if cells.offsets is None else "string"
                     for name, cells in columns.items()}
            self._branches = self._file.mktree(self._tree or _USUAL_TREE, types, title=_MARK)
        if columns["status"].rows:
            self._branches.extend({name: self._array(cells) for name, cells in columns.items()})

    def _end(self) -> None:
        with self._stack.pop_all():
            super()._end()
            self._spool.seek(0)
            shutil.copyfileobj(self._spool, self._output, 1 << 20)


class WeightsFiles:
    """The one file of all inputs, or that of each. A file for each is put in its place as soon as
    its input has ended. `tree_of` gives the path of an input's tree, or ""."""

    def __init__(self, paths: Sequence[str], names: Sequence[str], ids: Sequence[str],
                 tree_of: Callable[[int], str]) -> None:
        self._paths, self._names, self._ids, self._tree_of = paths, names, ids, tree_of
        self._writer: _Writer | None = None
        self._try(lambda: self._open(0, "").discard())  # a mistake shows before the first event

    def _open(self, index: int, tree: str) -> _Writer:
        path = self._paths[index]
        kinds: dict[str, Callable[..., _Writer]] = {".root": _Root, ".parquet": _Parquet}
        return kinds.get(os.path.splitext(path)[1].lower(), _Csv)(
            path, self._names, self._ids, tree)

    def _try(self, step: Callable[[], None], index: int = 0) -> None:
        try:
            step()
        except FileError:
            raise
        except OSError as error:
            reason = error.strerror or error
            raise FileError(f"cannot write {self._paths[index]}: {reason}") from None
        except InvalidError as error:
            raise InvalidError(f"{self._paths[index]}: {error}") from None

    def add(self, rows: Rows) -> None:
        index = rows.input if len(self._paths) > 1 else 0

        def step() -> None:
            self._writer = self._writer or self._open(index, self._tree_of(rows.input))
            self._writer.add(rows)
            if rows.last and index + 1 < len(self._paths):
                self._commit()

        self._try(step, index)

    def _commit(self) -> None:
        if self._writer:
            self._writer.commit()
        self.close()

    def commit(self) -> None:
        """Puts the only file, or the last, in its place."""
        self._try(self._commit, -1)

    def close(self) -> None:
        """Discards a file that is not in its place."""
        if self._writer:
            self._writer.discard()
        self._writer = None
