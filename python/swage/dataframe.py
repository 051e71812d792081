"""Weights as columns of ROOT's RDataFrame, through the header swage/root/dataframe.hh."""

from __future__ import annotations

import functools
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._ffi import LIBRARY
from ._handle import Card, Point, card_text
from .errors import InvalidError

_HEADER = "swage/root/dataframe.hh"


@functools.lru_cache(maxsize=None)
def _root() -> Any:
    """ROOT, once it knows the header and the library."""
    try:
        import ROOT
    except ImportError:
        raise ImportError("swage.dataframe needs ROOT with its Python module; on conda-forge that "
                          "is the package root_base") from None
    library = Path(LIBRARY).resolve()
    folders = [parent / "include" for parent in library.parents[1:3]]
    folder = next((folder for folder in folders if (folder / _HEADER).is_file()), None)
    if folder is None:
        raise ImportError(f"{_HEADER} is not installed beside {library}")
    ROOT.gInterpreter.AddIncludePath(str(folder))
    if ROOT.gSystem.Load(str(library)) < 0 or not ROOT.gInterpreter.Declare(
            f"#include <{_HEADER}>"):
        raise ImportError(f"ROOT cannot load {library} with {_HEADER}")
    return ROOT


def define(frame: Any, card: Card, points: Mapping[str, Point] | None = None,
           prefix: str = "") -> Any:
    """Returns the frame with a weight for each scheme, and with `status` and `reason`.

    Each of the named `points` adds the columns SCHEME_NAME, and the card's `Output` adds its own.
    All new names start with `prefix`. The rows are weighted in C++, on all of the frame's threads.
    """
    root = _root()
    named = root.swage.Points()
    for name, point in (points or {}).items():
        values = named[name] = root.swage.Point()
        for parameter, value in point.items():
            values[parameter] = complex(value)
        named[name] = values
    text = card_text(card)
    source = os.fsdecode(card) if text is None else text + "\n"  # type: ignore[arg-type]
    try:
        return root.swage.Define(root.RDF.AsRNode(frame), source, named, prefix)
    except root.std.runtime_error as error:
        raise InvalidError(str(error.what()).removeprefix("swage: ")) from None
