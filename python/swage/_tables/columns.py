"""Columns in memory as a `swage_table`. Arrays that the library can read are not copied."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Optional, Protocol

import numpy as np
from numpy.typing import NDArray

from .._common import place
from .._ffi import check, ffi, kept_text, lib, text
from ..errors import InvalidError

CELL_TYPES = {np.dtype(name.lower()): getattr(lib, f"SWAGE_CELL_{name}") for name in (
    "FLOAT64 FLOAT32 INT8 INT16 INT32 INT64 UINT8 UINT16 UINT32 UINT64 BOOL".split())}
DTYPES = {cell_type: dtype for dtype, cell_type in CELL_TYPES.items()}


class Columns(Protocol):
    """A dict of arrays, a DataFrame, a structured array, an Arrow table or an awkward array of
    records."""

    def __getitem__(self, name: Any, /) -> Any:
        ...


class Cells(NamedTuple):
    """One column as the library takes it. With `offsets`, each row is an array, or a text whose
    bytes are the values."""

    values: NDArray[Any]
    offsets: Optional[NDArray[np.int64]] = None

    @property
    def rows(self) -> int:
        return len(self.values) if self.offsets is None else len(self.offsets) - 1

    def part(self, start: int, stop: int) -> Cells:
        """Some of the rows, with no values but theirs."""
        if self.offsets is None:
            return Cells(self.values[start:stop])
        offsets = self.offsets[start:stop + 1]
        return Cells(self.values[offsets[0]:offsets[-1]], offsets - offsets[0])

    def texts(self) -> list[str]:
        assert self.offsets is not None
        content, offsets = self.values.tobytes(), self.offsets.tolist()
        return [content[a:b].decode("utf-8", "replace") for a, b in zip(offsets, offsets[1:])]


def column_names(events: Any) -> list[str] | None:
    """None if the events are not columns."""
    names: Iterable[object] | None
    if _package(events) == "awkward":  # a field may hide any attribute of the array
        names = sys.modules["awkward"].fields(events)
    elif _package(events) == "pyarrow" and hasattr(events, "schema"):
        names = events.schema.names
    elif hasattr(events, "keys") and getattr(events, "ndim", 2) != 1:  # not a Series of paths
        names = events.keys()
    else:
        names = getattr(getattr(events, "dtype", None), "names", getattr(events, "fields", None))
    return None if names is None else [name for name in names if isinstance(name, str)]


def needs(run: Any) -> dict[str, int]:
    """The use of each column that the run reads."""
    result, n = ffi.new("swage_column_need **"), ffi.new("size_t *")
    check(lib.swage_table_needs(run, result, n))
    found = ffi.gc(result[0], lib.swage_free)
    return {text(found[i].name): found[i].use for i in range(n[0])
            if found[i].use != lib.SWAGE_USE_ID}


def _package(value: object) -> str:
    """Tells the arrays of awkward and pyarrow, and of their subclasses, without importing them."""
    packages = [cls.__module__.partition(".")[0] for cls in type(value).__mro__]
    return next((name for name in packages if name in ("awkward", "pyarrow")), "")


def _numbers(column: Any) -> NDArray[Any]:
    """Cells of a type that the library reads. What is missing or masked becomes NaN."""
    if isinstance(column, np.ma.MaskedArray):
        column = np.where(column.mask, np.nan, column.data) if column.mask.any() else column.data
    elif getattr(column, "hasnans", False):  # pandas
        column = column.to_numpy(np.float64, na_value=np.nan)
    array = np.asarray(column)
    if array.dtype not in CELL_TYPES:
        if array.dtype.kind not in "fiuO":
            raise InvalidError(f"it holds {array.dtype}, not real numbers")
        native = array.dtype.newbyteorder("=")
        array = array.astype(native if native in CELL_TYPES else np.float64)
    return array.copy() if 0 in array.strides else array  # to the library, 0 means packed


def offsets_of(counts: Any) -> NDArray[np.int64]:
    offsets = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=offsets[1:])
    return offsets


def text_cells(texts: Iterable[Any]) -> Cells:
    encoded = [cell if isinstance(cell, bytes) else str(cell or "").encode("utf-8", "replace")
               for cell in texts]
    return Cells(np.frombuffer(b"".join(encoded), np.uint8), offsets_of(list(map(len, encoded))))


def _from_awkward(column: Any, use: int) -> Cells:
    """A row that is None has no values, and a number that is None becomes NaN."""
    awkward = sys.modules["awkward"]
    column = awkward.Array(column)
    layout, contents = column.layout, awkward.contents
    inner = layout.content if isinstance(layout, contents.ListOffsetArray) else layout
    if isinstance(inner, contents.NumpyArray) and inner.data.ndim == 1 and not inner.parameters:
        offsets = None if inner is layout else np.asarray(layout.offsets.data, np.int64, order="C")
        return Cells(_numbers(inner.data), offsets)  # the usual forms need no copy
    if awkward.fields(column):
        raise InvalidError("it holds records, not real numbers")
    if "string" in str(column.type.content):
        if use != lib.SWAGE_USE_ID:
            raise InvalidError("it holds text, not real numbers")
        return text_cells(column.to_list())
    if column.ndim == 1:
        return Cells(_numbers(awkward.to_numpy(column)))
    counts = awkward.to_numpy(awkward.fill_none(awkward.num(column, axis=1), 0))
    return Cells(_numbers(awkward.to_numpy(awkward.flatten(column, axis=1))), offsets_of(counts))


def _from_arrow(column: Any, use: int) -> Cells:
    """As for awkward."""
    pyarrow = sys.modules["pyarrow"]
    if isinstance(column, pyarrow.ChunkedArray):
        column = column.combine_chunks()
    column = getattr(column, "storage", column)  # awkward wraps its arrays in a type of its own
    if pyarrow.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    if hasattr(column.type, "value_type"):
        inner = _from_arrow(column.flatten(), lib.SWAGE_USE_VALUE)
        if inner.offsets is not None:
            raise InvalidError("it holds arrays of arrays")
        sizes = importlib.import_module("pyarrow.compute").list_value_length(column)
        return Cells(inner.values, offsets_of(sizes.fill_null(0).to_numpy()))
    if "string" in str(column.type) or "binary" in str(column.type):
        if use != lib.SWAGE_USE_ID:
            raise InvalidError("it holds text, not real numbers")
        return text_cells(column.to_pylist())
    return Cells(_numbers(column.to_numpy(zero_copy_only=False)))


def _jagged(column: Any) -> Cells:
    layout = getattr(column, "layout", column)
    if hasattr(layout, "offsets") and hasattr(layout, "content"):  # as uproot's JaggedArray has
        return Cells(_numbers(layout.content), np.ascontiguousarray(layout.offsets, np.int64))
    if isinstance(column, np.ndarray) and column.ndim == 2:
        rows, width = column.shape
        return Cells(_numbers(column.ravel()), np.arange(rows + 1, dtype=np.int64) * width)
    cells = column.to_list() if hasattr(column, "to_list") else list(column)
    return Cells(_numbers(np.concatenate(cells) if cells else []),
                 offsets_of(list(map(len, cells))))


def _is_flat(column: Any) -> bool:
    dtype = getattr(column, "dtype", None)
    return getattr(dtype, "kind", "O") != "O" and getattr(column, "ndim", 0) == 1


def _convert(column: Any, use: int) -> Cells:
    if type(column) is not np.ndarray and (package := _package(column)):
        return (_from_awkward if package == "awkward" else _from_arrow)(column, use)
    if use == lib.SWAGE_USE_ID and any(isinstance(cell, (str, bytes))
                                       for cell in np.asarray(column)[:1]):
        return text_cells(column)
    if use == lib.SWAGE_USE_ARRAY and not _is_flat(column):
        return _jagged(column)
    return Cells(_numbers(column))


def to_cells(name: str, column: Any, use: int) -> Cells:
    """A column in any of the forms that users have, for one of the uses SWAGE_USE_*."""
    needed = "an array of numbers" if use == lib.SWAGE_USE_ARRAY else "one number"
    with place(f"the column '{name}'"):
        try:
            cells = _convert(column, use)
        except InvalidError:
            raise
        except (TypeError, ValueError) as error:
            raise InvalidError(f"it needs {needed} for each row ({error})") from None
        values, offsets = cells
        if values.ndim != 1 or (offsets is not None and (offsets.ndim != 1 or not len(offsets))):
            raise InvalidError(f"it needs {needed} for each row, but has the shape {values.shape}")
    return cells


class Table:
    """`pointer` is valid while this object lives. A column without cells has only its name."""

    def __init__(self, columns: Sequence[tuple[str, Cells | None]]) -> None:
        lengths = [(name, cells.rows) for name, cells in columns if cells is not None]
        first, self.rows = lengths[0] if lengths else ("", 0)
        for name, length in lengths:
            if length != self.rows:
                raise InvalidError(
                    f"the column '{name}' has {length} rows, but '{first}' has {self.rows}")
        self._kept: list[object] = [columns]
        self._columns = ffi.new("swage_column[]", len(columns))
        for column, (name, cells) in zip(self._columns, columns):
            column.name = self._keep(kept_text(name))
            if cells is not None:
                self._fill(column, cells)
        self.pointer = ffi.new("swage_table *", {
            "size": ffi.sizeof("swage_table"), "columns": self._columns,
            "n_columns": len(columns), "n_rows": self.rows})

    def _keep(self, memory: Any) -> Any:
        self._kept.append(memory)
        return memory

    def _fill(self, column: Any, cells: Cells) -> None:
        column.type = CELL_TYPES[cells.values.dtype]
        column.values = ffi.cast("void *", cells.values.ctypes.data)
        column.stride = cells.values.strides[0]
        if cells.offsets is not None:
            column.offsets = self._keep(ffi.from_buffer("int64_t[]", cells.offsets))
            column.n_values = len(cells.values)


def table_for(run: Any, events: Columns, names: list[str]) -> Table:
    """The events as a table, with the cells of the columns that the run reads."""
    uses = needs(run)
    return Table([(name, to_cells(name, events[name], uses[name]) if name in uses else None)
                  for name in names])
