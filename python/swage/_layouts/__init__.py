"""Recognizes the layouts of the experiments' ntuples, and writes their `Columns` for `swage info`.

Each recognizer takes a Sample and returns a Guess, or None if the table is not of its kind.
"""

from __future__ import annotations

import contextlib
from typing import Any

from .._tables.ntuples import Ntuple, identify, open_tables
from ..errors import InvalidError
from . import chains, records, slots
from .guess import Guess, Sample, TextTable

# The more specific come first.
_RECOGNIZERS = (records.nanoaod, records.edm4hep, slots.lhcb, slots.belle2, chains.named_particles)


def recognize(table: Ntuple) -> Guess | None:
    for recognizer in _RECOGNIZERS:
        # Columns with the right names may still hold arrays or text.
        with contextlib.suppress(InvalidError):
            if guess := recognizer(Sample(table)):
                return guess
    return None


def describe(path: str) -> dict[str, Any]:
    """The file's tables, and the section for the first of them that has a known layout."""
    with contextlib.ExitStack() as stack:
        tables = open_tables(path, stack) if identify(path)[0] else [TextTable(path)]
        found = [(table, recognize(table)) for table in tables]
    result: dict[str, Any] = {"tables": [
        {"name": table.name, "tree": table.tree, "columns": table.columns,
         "rows": None if isinstance(table, TextTable) else table.rows,
         "layout": guess.layout if guess else None} for table, guess in found]}
    for table, guess in found:
        if guess:
            return {**result, "input": table.name, "section": guess.text(), "guesses": guess.doubts}
    return result
