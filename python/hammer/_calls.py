"""Between Python and the C API: finding it, statuses and lists."""

from __future__ import annotations

import importlib.util
import sys
from pathlib import Path
from typing import Any

from ._errors import Error
from ._log import Log


def _import_own_swage() -> None:
    """From LIBDIR/swage/hammer/python/hammer it is LIBDIR/swage/python/swage, on any path."""
    source = (Path(__file__).resolve().parent / "../../../python/swage/__init__.py").resolve()
    if "swage" in sys.modules or not source.is_file():
        return
    spec = importlib.util.spec_from_file_location("swage", source)
    assert spec and spec.loader
    sys.modules["swage"] = module = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except BaseException:
        del sys.modules["swage"]
        raise


_import_own_swage()

from swage._ffi import MACROS, PathLike, c_text, c_texts, ffi, kept_text, lib, text  # noqa: E402

__all__ = ["MACROS", "PathLike", "c_text", "c_texts", "ffi", "kept_text", "lib", "text"]

INPUT_SCHEME = MACROS["SWAGE_INPUT_SCHEME"]

# A parent and its daughters.
Vertex = tuple[int, list[int]]

logger = Log.getLog("Hammer.Hammer")


def _message(status: int) -> str:
    if status == lib.SWAGE_NO_MEMORY:
        raise MemoryError(text(lib.swage_error()))
    return text(lib.swage_error())


def logged(status: int, level: int = Log.ERROR) -> bool:
    """For a mistake that Hammer only logs. Returns whether the call succeeded."""
    if status:
        logger.log(level, _message(status))
    return not status


def require(status: int, exception: type[Error] = Error) -> None:
    if status:
        raise exception(_message(status))


def result(c_type: str, function: Any, *arguments: Any) -> Any:
    """What a function writes to its last argument."""
    place = ffi.new(f"{c_type} *")
    require(function(*arguments, place))
    return place[0]


def take_text(function: Any, *arguments: Any) -> str:
    return text(ffi.gc(result("char *", function, *arguments), lib.swage_free))


def expand(string: str, function: Any = lib.swage_expand_vertex) -> list[Vertex]:
    """What a string stands for. One that stands for nothing is warned of."""
    place = ffi.new("int32_t **")
    vertices: list[Vertex] = []
    if logged(function(c_text(string), place), Log.WARN):
        codes, first = ffi.gc(place[0], lib.swage_free), 0
        while codes[first]:
            end = next(i for i in range(first, sys.maxsize) if not codes[i])
            vertices.append((codes[first], [codes[i] for i in range(first + 1, end)]))
            first = end + 1
    return vertices
