"""Columns in memory as a `swage_table`. Arrays that the library can read are not copied."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from ._ffi import check, ffi, kept_text, lib, text
from .errors import InvalidError

_CELL_TYPES = {np.dtype(name.lower()): getattr(lib, f"SWAGE_CELL_{name}") for name in (
    "FLOAT64 FLOAT32 INT8 INT16 INT32 INT64 UINT8 UINT16 UINT32 UINT64 BOOL".split())}


class Columns(Protocol):
    """A dict of arrays, a DataFrame, a structured array or an awkward array of records."""

    def __getitem__(self, name: Any, /) -> Any:
        ...


def column_names(events: Any) -> list[str] | None:
    """None if the events are not columns."""
    names: Iterable[object] | None
    if hasattr(events, "keys") and getattr(events, "ndim", 2) != 1:  # not a Series of paths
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


def _numbers(column: Any) -> NDArray[Any]:
    """Cells of a type that the library reads. What is missing or masked becomes NaN."""
    if isinstance(column, np.ma.MaskedArray):
        column = np.where(column.mask, np.nan, column.data)
    elif getattr(column, "hasnans", False):  # pandas
        column = column.to_numpy(np.float64, na_value=np.nan)
    array = np.asarray(column)
    if array.dtype not in _CELL_TYPES:
        if array.dtype.kind not in "fiuO":
            raise InvalidError(f"it holds {array.dtype}, not real numbers")
        native = array.dtype.newbyteorder("=")
        array = array.astype(native if native in _CELL_TYPES else np.float64)
    return array.copy() if 0 in array.strides else array  # to the library, 0 means packed


def _jagged(column: Any) -> tuple[NDArray[Any], NDArray[np.int64]]:
    """The values of all rows in one array, and where each row starts."""
    layout = getattr(column, "layout", column)
    if hasattr(layout, "offsets") and hasattr(layout, "content"):  # awkward
        return _numbers(layout.content), np.ascontiguousarray(layout.offsets, np.int64)
    if isinstance(column, np.ndarray) and column.ndim == 2:
        rows, width = column.shape
        return _numbers(column.ravel()), np.arange(rows + 1, dtype=np.int64) * width
    cells = column.to_list() if hasattr(column, "to_list") else list(column)
    offsets = np.zeros(len(cells) + 1, np.int64)
    np.cumsum(np.fromiter(map(len, cells), np.int64, len(cells)), out=offsets[1:])
    return _numbers(np.concatenate(cells) if cells else []), offsets


def _is_flat(column: Any) -> bool:
    dtype = getattr(column, "dtype", None)
    return getattr(dtype, "kind", "O") != "O" and getattr(column, "ndim", 0) == 1


class Table:
    """`pointer` is valid while this object lives."""

    def __init__(self, run: Any, events: Columns, names: list[str]) -> None:
        uses = needs(run)
        self._kept: list[object] = []
        self._columns = ffi.new("swage_column[]", len(names))
        lengths = {}
        for column, name in zip(self._columns, names):
            column.name = self._keep(kept_text(name))
            if name in uses:
                try:
                    lengths[name] = self._fill(column, events[name], uses[name])
                except InvalidError as error:
                    raise InvalidError(f"the column '{name}': {error}") from None
        first, self.rows = next(iter(lengths.items()), ("", 0))
        for name, length in lengths.items():
            if length != self.rows:
                raise InvalidError(
                    f"the column '{name}' has {length} rows, but '{first}' has {self.rows}")
        self.pointer = ffi.new("swage_table *", {
            "size": ffi.sizeof("swage_table"), "columns": self._columns, "n_columns": len(names),
            "n_rows": self.rows})

    def _keep(self, memory: Any) -> Any:
        self._kept.append(memory)
        return memory

    def _fill(self, column: Any, cells: Any, use: int) -> int:
        """Returns the number of rows."""
        jagged = use == lib.SWAGE_USE_ARRAY and not _is_flat(cells)
        needed = "an array of numbers" if jagged else "one number"
        try:
            values, offsets = _jagged(cells) if jagged else (_numbers(cells), None)
        except InvalidError:
            raise
        except (TypeError, ValueError) as error:
            raise InvalidError(f"it needs {needed} for each row ({error})") from None
        if values.ndim != 1 or (offsets is not None and (offsets.ndim != 1 or not len(offsets))):
            raise InvalidError(f"it needs {needed} for each row, but has the shape {values.shape}")
        column.type = _CELL_TYPES[values.dtype]
        column.values = ffi.cast("void *", self._keep(values).ctypes.data)
        column.stride = values.strides[0]
        if offsets is None:
            return len(values)
        column.offsets = self._keep(ffi.from_buffer("int64_t[]", offsets))
        column.n_values = len(values)
        return len(offsets) - 1
