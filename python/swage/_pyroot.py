"""Making Swage's headers for ROOT known to PyROOT."""

from __future__ import annotations

import ctypes
import functools
from pathlib import Path
from typing import Any

from ._ffi import LIBRARY


@functools.lru_cache(maxsize=None)
def root_with(header: str) -> Any:
    """ROOT, once it knows the library and a header, such as "swage/root/dataframe.hh"."""
    try:
        import ROOT
    except ImportError:
        raise ImportError("this needs ROOT with its Python module; on conda-forge that is the "
                          "package root_base") from None
    library = Path(LIBRARY).resolve()
    folders = [parent / "include" for parent in library.parents[1:3]]
    folder = next((folder for folder in folders if (folder / header).is_file()), None)
    if folder is None:
        raise ImportError(f"{header} is not installed beside {library}")
    ROOT.gInterpreter.AddIncludePath(str(folder))
    # This shows the library's symbols to the interpreter. So would gSystem.Load, but ROOT 6.38
    # crashes if that comes after one of the headers.
    ctypes.CDLL(str(library), ctypes.RTLD_GLOBAL)
    if not ROOT.gInterpreter.Declare(f"#include <{header}>"):
        raise ImportError(f"ROOT cannot load {library} with {header}")
    return ROOT
