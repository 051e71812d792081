"""Bins from text: bare numbers, or a table with headings, as people and spreadsheets save them."""

from __future__ import annotations

import csv
import math
import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._common import Array
from .._histogram import Binning
from ..errors import InvalidError
from ._contents import Contents, GivenAxis, on_axes

# The headings of the contents and of their variances, the most telling first.
_VALUES = ("sum_w", "counts", "count", "values", "value", "content", "contents", "data", "observed",
           "events", "entries", "yield", "n")
_VARIANCES = ("sum_w2", "variances", "variance")
_NUMBER = re.compile(r"[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf(?:inity)?|nan)",
                     re.IGNORECASE)
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_COMMENT = re.compile(r"#(?!N/A|NAME\?|[A-Z/0]+!).*")  # a spreadsheet's #DIV/0! is none
_TIDY = str.maketrans({"\xa0": " ", "\u202f": " ", "\u200b": "", "\ufeff": "", "\x1a": "",
                       "−": "-"})


class _Row(NamedTuple):
    line: int
    cells: list[str]


def _lines(text: str) -> list[tuple[int, str]]:
    """Without comments, Markdown's fences, and Excel's line that names the separator."""
    lines = (_COMMENT.sub("", line) for line in re.split(r"\r\n|\r|\n", text.translate(_TIDY)))
    return [(number, line) for number, line in enumerate(lines, 1)
            if line.strip() and not re.match(r'\s*(```|"?sep=.)', line)]


def _rows(lines: list[tuple[int, str]]) -> tuple[list[_Row], str]:
    """The rows that are not empty, and what separates their cells."""
    text = "\n".join(line for _, line in lines)
    has_tabs = "\t" in text and not re.search(r",\s*\t|\t\s*,|,[ \t]*$", text, re.MULTILINE)
    separator = (";" if ";" in text else "|" if "|" in text else "\t" if has_tabs
                 else "," if "," in text else " ")
    rows = []
    for number, line in lines:
        if separator == " ":
            line = " ".join(line.split())
        cells = [cell.strip() for cell in next(csv.reader([line], delimiter=separator,
                                                          skipinitialspace=True))]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(_Row(number, cells))
    while rows and not any(row.cells[0] for row in rows):
        rows = [_Row(row.line, row.cells[1:]) for row in rows]
    return rows, separator


class _Numbers:
    """Reads cells. A decimal comma is taken where it cannot be a separator of thousands. Those who
    write semicolons may use a point for thousands, so there the same holds for points."""

    def __init__(self, rows: list[_Row], separator: str) -> None:
        def is_decimal(mark: str) -> bool:
            return any(mark in cell and _NUMBER.fullmatch(cell.replace(",", "."))
                       and not _THOUSANDS.fullmatch(cell) for row in rows for cell in row.cells)

        self._has_commas = separator != "," and is_decimal(",")
        self._has_points = not self._has_commas and (separator != ";" or is_decimal("."))

    def is_number(self, cell: str) -> bool:
        return bool(_NUMBER.fullmatch(cell.replace(",", ".") if self._has_commas else cell))

    def read(self, cell: str, line: int, may_be_infinite: bool = False) -> float:
        if not self.is_number(cell) or ("." in cell and not self._has_points):
            hint = ("; leave out separators of thousands, and write fractions like 12.5"
                    if re.fullmatch(r"[-+0-9.,' ]+", cell) else "")
            raise InvalidError(f"line {line} has " + (f"'{cell[:40]}'" if cell else "an empty cell")
                               + f" in place of a number{hint}")
        number = float(cell.replace(",", "."))
        if math.isnan(number) or (math.isinf(number) and not may_be_infinite):
            raise InvalidError(f"line {line} has a number that is not finite")
        return number


def _bare_numbers(rows: list[_Row], numbers: _Numbers) -> Array:
    table = [[numbers.read(piece, row.line) for cell in row.cells for piece in cell.split() or [""]]
             for row in rows]
    for row, cells in zip(rows, table):
        if len(cells) != len(table[0]):
            raise InvalidError(f"line {row.line} has {len(cells)} numbers, but line {rows[0].line} "
                               f"has {len(table[0])}")
    values = np.array(table, np.float64)
    return values.ravel() if 1 in values.shape else values


class _Table:
    """A row for each bin. With the columns NAME_low and NAME_high, the rows may be in any order."""

    def __init__(self, heading: _Row, rows: list[_Row], numbers: _Numbers) -> None:
        self._names, self._numbers = heading.cells, numbers
        self._keys = [re.sub(r"[ -]+", "_", name.lower()) for name in self._names]
        self._rows = [row for row in rows if row.cells != heading.cells]
        for row in self._rows:
            if len(row.cells) > len(self._names):
                raise InvalidError(f"line {row.line} has {len(row.cells)} cells, but there are "
                                   f"{len(self._names)} headings")

    def _cells(self, key: str) -> list[tuple[str, int]]:
        if self._keys.count(key) > 1:
            raise InvalidError(f"the heading {key} comes twice")
        index = self._keys.index(key)
        return [("".join(row.cells[index:index + 1]), row.line) for row in self._rows]

    def _column(self, key: str, is_edge: bool = False) -> Array:
        return np.array([self._numbers.read(*cell, is_edge) for cell in self._cells(key)])

    def _axis(self, index: int) -> tuple[GivenAxis, NDArray[np.intp]]:
        """The axis whose lower edges are in that column, and the bin of each row on it."""
        stem = self._keys[index].removesuffix("low")
        low, high = self._column(stem + "low", True), self._column(stem + "high", True)
        edges = np.unique([low, high])
        bins = np.searchsorted(edges, low)
        if (np.searchsorted(edges, high) != bins + 1).any():
            raise InvalidError(f"the bins in {stem}low and {stem}high overlap")
        name = self._names[index][:-len("low")].rstrip("_ -")
        return GivenAxis(name, edges[np.isfinite(edges)],
                         bool(np.isinf(edges[0])), bool(np.isinf(edges[-1]))), bins

    def _values_key(self) -> str:
        keys = [key for key in _VALUES if key in self._keys]
        if len(self._keys) == 1 and not re.search(r"^(bin|index)|(low|high)$", self._keys[0]):
            keys = self._keys
        if not keys:
            raise InvalidError(f"none of its headings ({', '.join(self._names)[:200]}) names the "
                               "contents; call their column 'counts', or leave the headings out")
        if len(keys) > 1 and keys[0] != "sum_w":
            raise InvalidError(f"both {keys[0]} and {keys[1]} could be its contents; call their "
                               "column 'sum_w'")
        return keys[0]

    def contents(self, binning: Binning | None) -> Contents:
        values = self._column(self._values_key())
        variances = next((self._column(key) for key in _VARIANCES if key in self._keys
                          and any(cell for cell, _ in self._cells(key))), None)
        found = [self._axis(index) for index, key in enumerate(self._keys)
                 if key.endswith("low") and key.removesuffix("low") + "high" in self._keys]
        if not found:
            return Contents(values, variances)
        axes = [axis for axis, _ in found]
        shape = [len(axis.edges) - 1 + axis.underflow + axis.overflow for axis in axes]
        if math.prod(shape) != len(values) or len(set(zip(*(b for _, b in found)))) != len(values):
            raise InvalidError(f"its edges make {math.prod(shape)} bins, which need one row each, "
                               f"and it has {len(values)} rows")
        order = np.lexsort([bins for _, bins in reversed(found)])
        return on_axes(axes, values[order].reshape(shape),
                       None if variances is None else variances[order].reshape(shape), binning)


def _starts_data(rows: list[_Row], index: int) -> bool:
    """Whether a row starts with a number, or has a label first and fits the headings above it."""
    def is_numeric(cell: str) -> bool:
        return all(_NUMBER.fullmatch(re.sub("[,']", "", piece)) for piece in cell.split() or [""])

    cells = rows[index].cells
    return is_numeric(cells[0]) or (index > 0 and len(cells) == len(rows[index - 1].cells)
                                    and is_numeric(cells[-1]))


def from_text(text: str, binning: Binning | None) -> Contents:
    """Lines before the first that starts with a number are titles, and the last is the heading."""
    rows, separator = _rows(_lines(text))
    numbers = _Numbers(rows, separator)

    first = next((index for index in range(len(rows)) if _starts_data(rows, index)), None)
    if first is None:
        raise InvalidError("it has no row of numbers")
    if first == 0:
        return Contents(_bare_numbers(rows, numbers))
    above = rows[first - 1]
    if re.match(r"[-+.]*[0-9]|#", above.cells[0]) or numbers.is_number(above.cells[-1]):
        numbers.read(above.cells[0], above.line)  # it is a mistyped first row, and no heading
    if len(above.cells) == 1 and len(rows[first].cells) > 1:  # a title alone
        return Contents(_bare_numbers(rows[first:], numbers))
    return _Table(above, rows[first:], numbers).contents(binning)
